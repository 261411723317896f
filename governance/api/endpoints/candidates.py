from itertools import count
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from ninja import Router
from pydantic import (
    BaseModel,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    StrictBool,
    ValidationError,
    model_validator,
)

from governance.api import limits
from governance.api.auth import Bearer, Request
from governance.api.errors import FieldError, Invalid, field_error, responses
from governance.api.inputs import Code, Input, StorableJson
from governance.api.models import Scope
from governance.api.services import candidates
from governance.host.selectors.entities import FINGERPRINT_PATTERN
from governance.intake.proposals import LARGEST_INTEGER, LARGEST_MATCH_SCORE
from governance.review.services import gate

router = Router(tags=["Candidates"])


class Candidate(Input):
    entity_code: Code
    node_ref: Code = Field(description="The topic's code.")
    entity_collection: Code | None = Field(None, description="By default, the one that the entity was born in.")
    confidence: float | None = Field(None, ge=0, le=1, strict=True)
    match_score: float | None = Field(None, ge=-LARGEST_MATCH_SCORE, le=LARGEST_MATCH_SCORE, strict=True)
    evidence: Annotated[Any, StorableJson] = Field(None, description="Usually a list of {kind, ref, weight}.")
    provenance: Annotated[dict[str, Any] | None, StorableJson] = Field(
        None, description="Usually {source, extraction_method, ts}. Without it, the row goes to quarantine."
    )
    assigned_by: Literal["agent", "dot", "rule"] = "agent"
    rule_ref: int | None = Field(None, ge=0, le=LARGEST_INTEGER, strict=True)
    entity_kind: Literal["information_unit", "born_entity", "collection"] | None = None
    entity_uuid: UUID | None = None
    fingerprint: str | None = Field(
        None,
        pattern=FINGERPRINT_PATTERN,
        description="The entity's, as you read it, so that the reviewer is told if the text has changed since.",
    )
    created_by: str | None = Field(None, description="Ignored: the proposer is the token's agent.")


class Batch(Input):
    axis_code: Code
    candidates: list[Candidate] = Field(max_length=limits.BATCH_ROWS)
    dry_run: StrictBool = False
    keep_good_rows: StrictBool = Field(
        False, description="Take the rows that can be taken, and report each other one as `invalid` with its errors."
    )
    _row_errors: dict[int, list[FieldError]] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def set_bad_rows_aside(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return validate(data)
        except ValidationError as error:
            found = error.errors()
            in_rows = all(item["loc"][:1] == ("candidates",) and len(item["loc"]) > 1 for item in found)
            if not (in_rows and data.get("keep_good_rows") is True and len(data["candidates"]) <= limits.BATCH_ROWS):
                raise
        errors: dict[int, list[FieldError]] = {}
        for item in found:
            errors.setdefault(int(item["loc"][1]), []).append(field_error(item["loc"], item["msg"]))
        batch = validate(data | {"candidates": [row for n, row in enumerate(data["candidates"]) if n not in errors]})
        batch._row_errors = errors
        return batch

    @property
    def row_errors(self) -> dict[int, list[FieldError]]:
        """By position in the body. `candidates` leaves these rows out."""
        return self._row_errors

    def numbered(self) -> dict[int, Candidate]:
        positions = (number for number in count() if number not in self._row_errors)
        return dict(zip(positions, self.candidates, strict=False))


class RowResult(BaseModel):
    outcome: Literal["added", "quarantined", "superseded", "unchanged", "invalid"] = Field(
        description="`invalid` comes only with `keep_good_rows`."
    )
    id: UUID | None = Field(description="The latest revision as it now stands. A dry run makes none.")
    revision: int | None
    zone: str | None
    status: str | None
    quarantine_reason: str | None
    errors: list[FieldError] = Field([], description="Why an invalid row was not taken.")


class BatchResult(BaseModel):
    added: int
    quarantined: int
    superseded: int
    unchanged: int
    invalid: int
    dry_run: bool
    warnings: list[str] = Field(description="Why candidates that were taken cannot be approved.")
    results: list[RowResult] = Field(description="One for each candidate, in order.")


@router.post("/candidates", auth=Bearer(Scope.CANDIDATES), response=responses(BatchResult, 400, 409, 413))
def submit_candidates(request: Request, batch: Batch) -> dict[str, Any]:
    """Passes a batch through the input gate: all of it or none, unless `keep_good_rows`. A repeat changes nothing."""
    rows, errors = batch.numbered(), dict(batch.row_errors)
    while True:
        try:
            submission, outcomes = candidates.submit(
                token=request.auth,
                axis_code=batch.axis_code,
                rows={number: vars(row) for number, row in rows.items() if number not in errors},
                dry_run=batch.dry_run,
            )
            break
        except gate.BadProposals as refusal:
            refused = [
                (p.line or 0, field_error(("candidates", p.line or 0, p.column or ""), p.cause))
                for p in refusal.problems
            ]
            if not batch.keep_good_rows:
                raise Invalid(((error.field, error.message) for _line, error in refused), refusal.total) from None
            for line, error in refused:
                errors.setdefault(line, []).append(error)
    invalid = dict.fromkeys(RowResult.model_fields) | {"outcome": "invalid"}
    results = {row["line"]: row for row in outcomes} | {n: invalid | {"errors": found} for n, found in errors.items()}
    in_order = [results[number] for number in sorted(results)]
    return vars(submission) | {"invalid": len(errors), "dry_run": batch.dry_run, "results": in_order}
