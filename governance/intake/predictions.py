"""Reads the labels in one row of a model's output, in the shapes that the common tools write."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from governance.files import BadCell, FileReport, Record, cells
from governance.files.problems import excerpt
from governance.intake.support import as_structure

# What a label's object may call the topic, most exact first.
NAME_KEYS = ("node_ref", "code", "uri", "notation", "label", "name", "topic", "entity_group", "category", "class", "id")
SCORE_KEYS = ("confidence", "score", "probability", "prob")
EVIDENCE_KEYS = ("evidence", "word", "text")
# Keys under which an object holds its labels. Label Studio has a kind of control for each of the last five.
LIST_KEYS = ("result", "results", "predictions", "cats", "labels", "choices", "taxonomy", "rectanglelabels", "value")
# They say which control of Label Studio's form a result belongs to, and are no data of the row.
_WIRING = frozenset({"from_name", "to_name", "type"})
PATH_MARK = " > "


@dataclass(frozen=True, slots=True)
class Prediction:
    """`names` are what the file calls one topic. `score` is as it was written."""

    names: tuple[str, ...] = ()
    score: Any = None
    evidence: str | None = None
    model: str | None = None


class RowLabels:
    """The labels of a record whose `node_ref` is a list or an object, and whose `confidence` may be a list too."""

    def __init__(self, record: Record, report: FileReport) -> None:
        self.record, self.report = record, report

    def read(self, value: Any) -> list[Prediction]:
        scores = self.record.values.get("confidence")
        if isinstance(scores, str):
            parts = re.split("[;|]", scores)
            scores = as_structure(self.record, "confidence") or (parts if len(parts) > 1 else scores)
        return list(self._scored(value, scores, Prediction()))

    def _scored(self, value: Any, scores: Any, common: Prediction) -> Iterator[Prediction]:
        if not isinstance(scores, list):
            yield from self._labels(value, common if scores is None else replace(common, score=scores))
            return
        labels = value if isinstance(value, list) else [value]
        if len(labels) != len(scores):
            cause = _("The row has %(labels)d labels but %(scores)d scores.")
            raise BadCell(self.record.line, "confidence", cause % {"labels": len(labels), "scores": len(scores)})
        for label, score in zip(labels, scores, strict=True):
            yield from self._scored(label, score, common)

    def _labels(self, value: Any, common: Prediction) -> Iterator[Prediction]:
        if isinstance(value, dict):
            yield from self._object(value, common)
        elif not isinstance(value, list):
            if name := self._text(value):
                yield replace(common, names=(name,))
        elif len(value) == 2 and isinstance(value[0], str) and type(value[1]) in (float, int) and 0 <= value[1] <= 1:
            yield replace(common, names=(value[0].strip(),), score=value[1])
        else:
            for item in value:
                yield from self._labels(item, common)

    def _object(self, value: dict[str, Any], common: Prediction) -> Iterator[Prediction]:
        if value.get("was_cancelled"):
            return
        inner = next((key for key in LIST_KEYS if isinstance(value.get(key), dict | list)), None)
        named = [key for key in NAME_KEYS if isinstance(value.get(key), str) or type(value.get(key)) is int]
        is_map = all(type(item) in (int, float, bool) for item in value.values())
        if is_map and not (named and any(key in value for key in SCORE_KEYS)):
            yield from self._map(value, common)
            return
        score, evidence = (_first(value, keys) for keys in (SCORE_KEYS, EVIDENCE_KEYS))
        common = Prediction(
            score=common.score if score is None else score,
            evidence=evidence if isinstance(evidence, str) else common.evidence,
            model=self._text(value.get("model_version")) or common.model,
        )
        read = {*SCORE_KEYS, *EVIDENCE_KEYS, *_WIRING, "model_version", "scores", *([inner] if inner else NAME_KEYS)}
        self._skip([key for key in value if key not in read])
        if inner == "taxonomy":
            for path in value[inner]:
                steps = path if isinstance(path, list) else [path]
                yield replace(common, names=(PATH_MARK.join(self._text(step) or "" for step in steps),))
        elif inner == "value" and not any(key in value[inner] for key in LIST_KEYS):
            # The answer to another question of the form, such as a rating or a remark.
            self._skip([f"value.{key}" for key in value[inner]])
        elif inner:
            yield from self._scored(value[inner], value.get("scores"), common)
        elif names := tuple(filter(None, (self._text(value[key]) for key in named))):
            # A row's own number is often its `id`, so that names a topic only where nothing else does.
            yield replace(common, names=names[:-1] if len(names) > 1 and named[-1] == "id" else names)
        else:
            cause = _("“%(value)s” names no topic. Give it one of these keys: %(keys)s.")
            parts = {"value": excerpt(value), "keys": ", ".join(NAME_KEYS)}
            raise BadCell(self.record.line, "node_ref", cause % parts)

    def _map(self, scores: dict[str, Any], common: Prediction) -> Iterator[Prediction]:
        """Zero and false say that a label does not apply."""
        for name, score in scores.items():
            if not score:
                self.report.note(_("Labels whose value is 0 or false were left out."))
            elif name.strip():
                yield replace(common, names=(name.strip(),), score=common.score if score is True else score)

    def _text(self, value: Any) -> str | None:
        return cells.text(Record(self.record.line, {"node_ref": value}), "node_ref")

    def _skip(self, keys: list[str]) -> None:
        if keys:
            header = next((header for header, name in self.report.headers.items() if name == "node_ref"), "node_ref")
            for key in keys:
                self.report.skip(f"{header}.{key}")


def _first(value: dict[str, Any], keys: tuple[str, ...]) -> Any:
    return next((value[key] for key in keys if value.get(key) is not None), None)
