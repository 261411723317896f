"""The columns of candidate and entity files, and what people and programs call them."""

import hashlib
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from governance.files import BadCell, Field, Layout, Record, cells
from governance.files.columns import header_key, normalise
from governance.intake import support


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


_ENTITY_IDS = (
    "entity id, document id, doc id, document code, doc code, item id, record id, text id, article id, task id, "
    "mã thực thể, mã tài liệu, mã văn bản, mã hồ sơ, mã bài viết, số hiệu"
)
_GENERAL_IDS = "_id, identifier, uid, uuid, key, mã, mã số, định danh"
_COLLECTION = Field("entity_collection", _("Collection"), _names("collection, bộ sưu tập"))
_TITLE = Field(
    "title",
    _("Title"),
    _names("name, headline, heading, subject, tiêu đề, tựa đề, nhan đề, tên, tên tài liệu, tên văn bản, trích yếu"),
    fallback=True,
)
_TEXT = Field(
    "text",
    _("Text"),
    _names(
        "body, description, content, contents, page content, full text, abstract, summary, sequence, sentence, "
        "message, nội dung, văn bản, toàn văn, mô tả, tóm tắt"
    ),
    fallback=True,
)

ENTITIES = Layout(
    [Field("entity_code", _("Code"), _names(f"code, id, {_ENTITY_IDS}, {_GENERAL_IDS}")), _TITLE, _TEXT, _COLLECTION],
    required=["entity_code"],
    key_field="entity_code",
)
ENTITIES_WITHOUT_IDS = replace(ENTITIES, fields=ENTITIES.fields[1:], required=[("text", "title")], key_field=None)

# A model's answer comes before `label`, which in a file that has both is the right answer that it was tested on.
_TOPICS = _names(
    "node code, topic code, topic id, label code, label id, subject uri, uri, mã chủ đề, mã nhãn, "
    "predictions, prediction, predicted labels, predicted label, pred, results, result, suggestions, "
    "node, topic, topics, labels, label, cats, choices, subjects, subject, categories, category, classes, class, "
    "tags, tag, node name, topic name, chủ đề, nhãn, phân loại, danh mục, annotations, ents, spans"
)
_PLAIN_COLUMNS = {header_key(name): name for names in support.PLAIN.values() for name in names}


def _support_column(header: str) -> str | None:
    name = normalise(header)
    return name if name.startswith(("provenance.", "evidence.")) else _PLAIN_COLUMNS.get(header_key(header))


# No other column, such as `zone` or `status`, is ever read.
CANDIDATES = Layout(
    [
        Field("entity_code", _("Entity"), _names(f"{_ENTITY_IDS}, entity, thực thể, id, {_GENERAL_IDS}, task, code")),
        Field("node_ref", _("Topic"), _TOPICS, fallback=("annotations", "ents", "spans")),
        Field(
            "confidence",
            _("Confidence"),
            _names("confidences, score, scores, probability, probabilities, prob, probs, độ tin cậy, xác suất, điểm"),
        ),
        Field("evidence", _("Evidence"), _names("rationale, explanation, snippet, bằng chứng, căn cứ, trích dẫn")),
        Field("source", _("Source"), _names("nguồn, nguồn gốc")),
        Field("model", _("Model"), _names("model name, model version, model id, mô hình")),
        Field("provenance", _("Provenance"), _names("xuất xứ")),
        Field("created_by", _("Proposer"), _names("proposer, proposed by, người đề xuất")),
        Field("assigned_by", _("Kind of proposer")),
        Field("match_score", _("Match score"), _names("similarity, độ tương đồng")),
        _COLLECTION,
        Field("entity_kind", _("Kind of entity")),
        Field("entity_uuid", _("Entity's UUID")),
        Field("rule_ref", _("Label rule")),
        Field("revision", _("Revision")),
        Field("axis_code", _("Axis")),
    ],
    required=["entity_code", "node_ref"],
    other=_support_column,
    key_field="entity_code",
    value_field="node_ref",
)
CANDIDATES_WITHOUT_IDS = replace(
    CANDIDATES,
    fields=[*CANDIDATES.fields[1:], _TITLE, _TEXT],
    required=[("text", "title"), "node_ref"],
    key_field=None,
)

# The headers that are the console's own. Reading any other is a guess.
OWN_ENTITY_HEADERS = _names(
    "entity_code, code, id, entity_collection, collection, title, name, text, body, description"
)
OWN_CANDIDATE_HEADERS = tuple(field.name for field in CANDIDATES.fields if field.name != "model")


def made_code(record: Record) -> str:
    """The same title and text always give the same code, so a file can be imported again, or in another order."""
    parts = [" ".join((cells.text(record, name) or "").split()) for name in ("title", "text")]
    if not any(parts):
        raise BadCell(record.line, "text", str(_("A title or a text is required, to make the code from.")))
    return "E" + hashlib.sha256("\n".join(parts).encode()).hexdigest()[:15].upper()
