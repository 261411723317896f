from typing import Any

from ninja import Router
from pydantic import BaseModel, Field, StrictBool

from governance.api import limits
from governance.api.auth import Bearer, Request
from governance.api.errors import Invalid, responses
from governance.api.inputs import Code, Input, Reason, Text
from governance.api.models import Scope
from governance.topics import services
from governance.topics.services import BadTopics, Draft

router = Router(tags=["Topics"])


class Topic(Input):
    code: Code
    name: Code
    name_en: Text | None = None
    parent_code: Text | None = None
    description: Text | None = None


class TopicProposal(Input):
    axis_code: Code
    topics: list[Topic] = Field(min_length=1, max_length=limits.BATCH_ROWS)
    reason: Reason = Field(description="Why the council should add them.")
    dry_run: StrictBool = False


class TopicResult(BaseModel):
    code: str
    outcome: str = Field(description="proposed, revised, waiting, exists, differs or rejected.")
    request_code: str | None


class TopicsResult(BaseModel):
    request_code: str | None = Field(description="The request that this call filed, if any.")
    results: list[TopicResult]


@router.post("/topics", auth=Bearer(Scope.TOPICS), response=responses(TopicsResult, 400, 409, 413))
def propose_topics(request: Request, proposal: TopicProposal) -> dict[str, Any]:
    """Files one council request for the topics that are new. Sending it again files nothing."""
    try:
        report = services.propose_topics(
            actor=request.auth.agent,
            axis_code=proposal.axis_code,
            drafts=[Draft(**vars(topic), line=line) for line, topic in enumerate(proposal.topics, 1)],
            reason=proposal.reason,
            dry_run=proposal.dry_run,
        )
    except BadTopics as error:
        errors = ((f"topics[{p.line - 1}].{p.column}" if p.line else "topics", p.cause) for p in error.problems)
        raise Invalid(errors, error.total) from None
    results = [
        {"code": code, "outcome": outcome.value, "request_code": report.requests.get(code)}
        for code, outcome in report.outcomes.items()
    ]
    return {"request_code": report.request_code, "results": results}
