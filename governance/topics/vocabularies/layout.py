"""The fields of a topic in a table or a JSON object, and what files usually call them."""

import re

from django.conf.locale import LANG_INFO
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from governance.core.text import fold
from governance.files import Field, Layout
from governance.files.columns import header_key
from governance.host.models.topic_details import DEFINITION, NAME, SYNONYM
from governance.topics.extras import KINDS

LEVELS_OFFERED = 6
MOST_LEVELS = 32


def _field(name: str, label: object, headers: str = "") -> Field:
    return Field(name, label, [header.strip() for header in headers.split(",") if header])


def _compounds(parts: str) -> str:
    return ",".join(f"{thing} {part}" for part in parts.split(",") for thing in _THINGS)


_THINGS = ("topic", "node", "concept", "term", "subject", "tag", "label", "item")
_VIETNAMESE_THINGS = ("chủ đề", "danh mục", "ngành", "nghề", "loại", "đơn vị", "mục")
_NAME = _field(
    "name",
    _("name"),
    f"tên,pref label,preferred label,preferred term,preferred name,label,title,{_compounds('name,title,label')},"
    f"{','.join(f'tên {thing}' for thing in _VIETNAMESE_THINGS)},tên gọi,term,topic,concept,subject,heading,keyword,"
    "tag,chủ đề,thuật ngữ,nhãn,tiêu đề,text",
)
_SYNONYMS = _field(
    "synonyms",
    _("synonyms"),
    "synonym,alt label,alt labels,alternative label,alternative labels,alternative names,alternate names,aliases,"
    "alias,other names,also known as,used for,UF,từ đồng nghĩa,đồng nghĩa,tên khác",
)
_DESCRIPTION = _field(
    "description", _("description"), "definition,mô tả,định nghĩa,desc,diễn giải,giải thích,explanation,meaning"
)
FIELDS = [
    _field(
        "code",
        _("code"),
        f"mã,mã số,notation,{_compounds('code')},{','.join(f'mã {thing}' for thing in _VIETNAMESE_THINGS)},"
        f"unique id,id,identifier,{_compounds('id')},node ref,key,ký hiệu,slug",
    ),
    _NAME,
    _field("name_en", _("English name"), "english name,name english,english,tên tiếng Anh,tiếng Anh,en name,en"),
    _field(
        "parent_code",
        _("parent"),
        "mã cha,parent id,parent,parent key,parent unique id,parent topic,parent uri,parent category id,"
        "parent category,parent term,parent name,parent path,mã cấp trên,cấp trên,chủ đề cha,danh mục cha,cha,thuộc",
    ),
    _DESCRIPTION,
    _SYNONYMS,
    _field("uri", _("source URI"), "concept uri,iri,source uri,@id,url"),
    _field("broader", _("further parents"), "broader terms,broader term,broader uri,BT,parents,parent codes"),
    _field("narrower", _("narrower topics"), "narrower terms,narrower term,NT"),
    _field("related", _("related topics"), "related terms,related term,related topics,RT,see also,liên quan"),
    _field("status", _("status"), "state,glossary status,trạng thái,tình trạng"),
    _field("retired", _("retired (yes or no)"), "deprecated,obsolete,is deprecated,is obsolete,inactive"),
    _field("active", _("active (yes or no)"), "is active"),
    _field("replaced_by", _("replaced by"), "is replaced by,superseded by,successor,thay bằng"),
    _field("path", _("path from the root"), "full path,category path,hierarchy,breadcrumb,breadcrumbs,đường dẫn"),
    _field("depth", _("depth, as a number"), "level,cấp"),
    _field("display_name", _("display name"), "tên hiển thị"),
    _field("name_language", _("language of the name")),
    *(
        Field(f"level_{number}{suffix}", format_lazy(label, number=number))
        for number in range(1, LEVELS_OFFERED + 1)
        for suffix, label in (("", _("level {number}")), ("_code", _("level {number} code")))
    ),
]

_CODE_WORDS, _NAME_WORDS = "code|id|ma", "name|title|label|ten"
_LEVEL = re.compile(
    rf"(?P<before>{_CODE_WORDS}|{_NAME_WORDS})?(?P<rank>.+?)(?P<number>\d\d?)?(?P<after>{_CODE_WORDS}|{_NAME_WORDS})?"
    r"(?P<late>\d\d?)?"
)
_NUMBERED_RANKS = {"level", "tier", "lvl", "l", "cap", "category", "cat", "categorylevel", "bac"}
_RANKS = {
    **dict.fromkeys(("category", "maincategory", "danhmuc", "tinh", "tinhthanh", "tinhthanhpho", "province"), 1),
    **dict.fromkeys(("subcategory", "danhmuccon", "huyen", "quanhuyen", "district"), 2),
    **dict.fromkeys(("subsubcategory", "xa", "phuongxa", "ward"), 3),
    "tp": 1,
    "qh": 2,
    "px": 3,
}
# Alone, such a word may head any kind of column. It is a level only with "code" or "name".
_QUALIFIED_RANKS = {
    **dict.fromkeys(("segment", "sector", "section"), 1),
    **dict.fromkeys(("family", "industrygroup", "division"), 2),
    **{"industry": 3, "group": 3, "subindustry": 4, "class": 4, "commodity": 5, "subclass": 5},
}
_IN_LANGUAGE = re.compile(r"(?P<what>.+?)[\s_@:.(\[-]+(?P<language>[a-z]{2,3}(?:-[a-z0-9]{2,8})*)[)\]]?", re.IGNORECASE)
_KINDS = {
    header_key(header): kind
    for kind, each in ((NAME, _NAME), (SYNONYM, _SYNONYMS), (DEFINITION, _DESCRIPTION))
    for header in (each.name, *each.headers)
} | {header_key(header): kind for kind in KINDS for header in (kind, f"{kind}s")}
_VIETNAMESE_NAME = ("tentiengviet", "tiengviet", "vietnamesename", "vietnamese", "vi", "namevn")
# "id" is also Indonesian, and "no" Norwegian.
_LANGUAGES = {code.partition("-")[0] for code in LANG_INFO} - {"id", "no"}


def _other(header: str) -> str | None:
    """`level_3`, `level_3_code`, or a kind of term with its language, such as `altLabel@fi` or `scopeNote@`."""
    word = header_key(header)
    if word in _VIETNAMESE_NAME:
        return f"{NAME}@vi"
    if kind := _KINDS.get(header_key(header.removeprefix("skos:"))):
        return {NAME: "name", SYNONYM: "synonyms", DEFINITION: "description"}.get(kind, f"{kind}@")
    if (match := _IN_LANGUAGE.fullmatch(header.removeprefix("skos:"))) and header_key(match["what"]) in _KINDS:
        language = fold(match["language"])
        if "@" in header or language.partition("-")[0] in _LANGUAGES:
            return f"{_KINDS[header_key(match['what'])]}@{language}"
    return _level(word)


def _level(word: str) -> str | None:
    word = word.replace("maincategory", "category")  # It would be read as "mã incategory".
    if not (match := _LEVEL.fullmatch(word)):
        return None
    part, rank, written = match["before"] or match["after"], match["rank"], match["number"] or match["late"]
    if written:
        number = int(written) if rank in _NUMBERED_RANKS and int(written) <= MOST_LEVELS else None
    else:
        number = _RANKS.get(rank, _QUALIFIED_RANKS.get(rank) if part else None)
    if number is None:
        return None
    return f"level_{number}_code" if part in _CODE_WORDS.split("|") else f"level_{number}"


NAMING_FIELDS = (
    *("name", "name_en", "display_name", "path"),
    *(f"level_{number}" for number in range(MOST_LEVELS + 1)),
    *(f"{NAME}@{language}" for language in sorted(_LANGUAGES)),
)
LAYOUT = Layout(FIELDS, required=[NAMING_FIELDS], other=_other)
