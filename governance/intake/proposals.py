"""Turns the rows of a candidate file into proposals for the input gate."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from governance.files import BadCell, FileReport, Problem, Problems, Record, cells
from governance.files.columns import header_key
from governance.files.problems import excerpt
from governance.files.report import Lines
from governance.intake import layouts, support
from governance.intake.predictions import Prediction, RowLabels
from governance.intake.selectors.topic_matching import TopicIndex
from governance.intake.unmatched import UnmatchedTopics
from governance.review.models.assignment import AssignedBy, EntityKind
from governance.review.services.gate import LONGEST_CODE, Proposal

LARGEST_INTEGER = 2**31 - 1
LARGEST_MATCH_SCORE = 9
_SEPARATORS = (re.compile(r"[;|\n]"), re.compile(","), re.compile(r"(?<=>)\s+(?=<)|\s+(?=__label__)"))


def _code(record: Record, column: str, required: bool = False) -> str | None:
    value = record.values.get(column)
    if type(value) is str and 0 < len(value) <= LONGEST_CODE and value == value.strip():
        return value
    return cells.text(record, column, required=required, max_length=LONGEST_CODE)


def _score(record: Record, column: str, lowest: int, highest: int) -> Any:
    value = record.values.get(column)
    if type(value) is float and lowest <= value <= highest:
        return value
    if support.is_missing(value):
        return None
    return cells.decimal(record, column, minimum=lowest, maximum=highest, places=4)


def _choice(record: Record, column: str, allowed: tuple[str, ...]) -> str | None:
    value = record.values.get(column)
    if value in allowed:
        return value
    text = None if support.is_missing(value) else cells.text(record, column)
    if text is None or (text := text.lower()) in allowed:
        return text
    cause = _("“%(value)s” is not one of: %(allowed)s.") % {"value": excerpt(value), "allowed": ", ".join(allowed)}
    raise BadCell(record.line, column, cause)


def _count(record: Record, column: str) -> int | None:
    if support.is_missing(record.values[column]):
        return None
    return cells.integer(record, column, minimum=0, maximum=LARGEST_INTEGER)


def _uuid(record: Record, column: str) -> Any:
    return None if support.is_missing(record.values[column]) else cells.uuid(record, column)


CONVERTERS: dict[str, Callable[[Record, str], Any]] = {
    "entity_code": partial(_code, required=True),
    "entity_collection": _code,
    "created_by": _code,
    "model": _code,
    "assigned_by": partial(_choice, allowed=tuple(AssignedBy.values)),
    "match_score": partial(_score, lowest=-LARGEST_MATCH_SCORE, highest=LARGEST_MATCH_SCORE),
    "rule_ref": _count,
    "entity_kind": partial(_choice, allowed=tuple(EntityKind.values)),
    "entity_uuid": _uuid,
    "revision": _count,
    "axis_code": _code,
}


@dataclass(frozen=True)
class FileSettings:
    """What holds for every row of a file."""

    axis_code: str
    proposer: str
    file_name: str
    source: str = ""
    min_confidence: Decimal | None = None
    entity_prefix: str = ""
    make_ids: bool = False


class Converter:
    """Notes every bad cell. A row that still names a topic goes on, so that the gate can report on that too."""

    def __init__(self, settings: FileSettings, topics: TopicIndex, report: FileReport, problems: Problems) -> None:
        self.settings, self.topics, self.report, self.problems = settings, topics, report, problems
        self.unmatched = UnmatchedTopics(topics)
        self.below_minimum = 0
        self._unlabelled = Lines()

    def proposals(self, records: Iterable[Record]) -> Iterator[Proposal]:
        settings, machine = self.settings, AssignedBy.AGENT.value
        for record in records:
            row = self._cells(record)
            get = row.get
            if (get("axis_code") or settings.axis_code) != settings.axis_code:
                cause = _("This row is for axis %(given)s, but the import is for %(axis)s.")
                parts = {"given": excerpt(row["axis_code"]), "axis": settings.axis_code}
                self.problems.add(Problem(record.line, "axis_code", cause % parts))
                continue
            for code, confidence, prediction in self._topics(record):
                quoted = prediction and prediction.evidence
                yield Proposal(
                    record.line,
                    get("entity_collection"),
                    settings.entity_prefix + (get("entity_code") or f"line {record.line}"),
                    code,
                    get("created_by") or settings.proposer,
                    get("assigned_by") or machine,
                    get("match_score"),
                    confidence,
                    get("rule_ref"),
                    get("entity_kind"),
                    get("entity_uuid"),
                    support.text_evidence(quoted) if quoted else get("evidence"),
                    self._provenance(record, row, prediction),
                    get("revision"),
                )
        self._unlabelled.note(self.report, _("Rows with no label were left out (%(count)d): %(lines)s."))

    def _cells(self, record: Record) -> dict[str, Any]:
        row = {}
        for column in record.values:
            if convert := CONVERTERS.get(column):
                try:
                    row[column] = convert(record, column)
                except BadCell as error:
                    self.problems.add(error.problem)
        for column, read in (("evidence", support.evidence), ("provenance", support.provenance)):
            try:
                row[column] = read(record)
            except BadCell as error:
                self.problems.add(error.problem)
        if self.settings.make_ids:
            with self.problems:
                row["entity_code"] = layouts.made_code(record)
        return row

    def _topics(self, record: Record) -> Iterable[tuple[str, Any, Prediction | None]]:
        """Each topic of the row with its confidence, and its prediction if the row held a list of them."""
        value = record.values["node_ref"]
        try:
            if type(value) is str and len(self.topics.fitting(value)) == 1 and not _holds_list(record):
                return self._matched(record, (value,), self._confidence(record), None)
            predictions = self._predictions(record)
            if predictions is None:
                name = cells.text(record, "node_ref", required=True)
                return self._matched(record, (name,), self._confidence(record), None)
        except BadCell as error:
            self.problems.add(error.problem)
            return ()
        if not predictions:
            self._unlabelled.add(record.line)
        # A topic that comes twice, as for two spans of the text, is one candidate with its best score.
        best: dict[str, tuple[str, Any, Prediction | None]] = {}
        for prediction in predictions:
            scored = Record(record.line, {"confidence": prediction.score}, record.decimal_comma)
            for found in self._matched(record, prediction.names, self._confidence(scored), prediction):
                key = f"{found[0]} {prediction.model}"
                if key not in best or (found[1] or 0) > (best[key][1] or 0):
                    best[key] = found
        return best.values()

    def _predictions(self, record: Record) -> list[Prediction] | None:
        """None for a row of one topic in plain text."""
        value = record.values["node_ref"]
        if isinstance(value, str) and not self.topics.fitting(value.strip()):
            structure = support.as_structure(record, "node_ref")
            value = self._split(value) if structure is None else structure
        if isinstance(value, dict | list) or _holds_list(record):
            return RowLabels(record, self.report).read(value)
        return None

    def _split(self, text: str) -> str | list[str]:
        """A semicolon or a bar separates topics. A comma may be part of a name, so it separates only known ones."""
        for separator in _SEPARATORS:
            parts = [part.strip() for part in separator.split(text) if part.strip()]
            known = [part for part in parts if self.topics.fitting(part)]
            if parts != [text.strip()] and known and (known == parts or separator.pattern != ","):
                return parts
        return text

    def _confidence(self, record: Record) -> Any:
        try:
            return _score(record, "confidence", 0, 1)
        except BadCell as error:
            self.problems.add(error.problem)
            return None

    def _matched(
        self, record: Record, names: tuple[str, ...], confidence: Any, prediction: Prediction | None
    ) -> list[tuple[str, Any, Prediction | None]]:
        least = self.settings.min_confidence
        if least and (confidence is None or round(Decimal(str(confidence)), 4) < least):
            self.below_minimum += 1
            return []
        for name in names:
            found = self.topics.fitting(name)
            if len(found) == 1 and self.topics.topics[found[0]].is_stored:
                return [(found[0], confidence, prediction)]
        self.unmatched.add(record.line, names)
        return []

    def _provenance(self, record: Record, row: dict[str, Any], prediction: Prediction | None) -> Any:
        given, source = row.get("provenance"), self.settings.source
        model = (prediction and prediction.model) or row.get("model")
        if not (source or model or not given):
            return given
        if given and not isinstance(given, dict):
            return {"source": source, "given": given} if source else given
        given = given or {}
        if source:
            model = model or (given.get("source") if given.get("source") != source else None)
        elif not given:
            source = model or (self.settings.file_name if self._is_model_output(record, prediction) else "")
        extra = {"model": model} if model and model != source else {}
        return (extra | given | ({"source": source} if source else {})) or row.get("provenance")

    def _is_model_output(self, record: Record, prediction: Prediction | None) -> bool:
        """Such a file has no place for provenance. In one written for the console, leaving it out means quarantine."""
        if prediction is not None:
            return True
        if not {"source", "provenance"}.isdisjoint(record.values):
            return False
        headers = (header for header, name in self.report.headers.items() if name == "node_ref")
        return all(header_key(header) != "noderef" for header in headers)


def _holds_list(record: Record) -> bool:
    scores = record.values.get("confidence")
    return isinstance(scores, list) or (isinstance(scores, str) and scores.startswith("["))
