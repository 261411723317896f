"""Writes topics as SKOS or as a table, either of which reads back as the same topics."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from governance import files
from governance.host.models import Term
from governance.host.models.topic_details import DEFINITION, NAME, SYNONYM
from governance.topics.drafts import Draft
from governance.topics.extras import NOTATION, NOTES, OUTSIDE_LINKS
from governance.topics.vocabularies.codes import end_of_uri
from governance.topics.vocabularies.skos import OWN_URI, PREFIXES

SYNTAXES = {
    "ttl": RdfFormat.TURTLE,
    "rdf": RdfFormat.RDF_XML,
    "xml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
    "nt": RdfFormat.N_TRIPLES,
}
FORMATS = (*SYNTAXES, *files.FORMATS)
COLUMNS = ("code", "name", "name_en", "parent_code", "description", "status")


def write(drafts: Sequence[Draft], format: str, *, axis_code: str, title: str) -> Iterator[bytes]:
    if format in SYNTAXES:
        prefixes = {name: PREFIXES[name] for name in ("skos", "owl", "dct")}
        return iter([serialize(_triples(drafts, axis_code, title), format=SYNTAXES[format], prefixes=prefixes) or b""])
    rows = [_row(draft) for draft in drafts]
    further = sorted({column for row in rows for column, value in row.items() if value} - set(COLUMNS))
    return files.stream_rows(format, [*COLUMNS, *further], rows)


def media_type(format: str) -> str:
    return SYNTAXES[format].media_type if format in SYNTAXES else files.FORMATS[format]


def _parents(draft: Draft) -> list[str]:
    """The main one first. A topic that was lifted to fit the host's depth gets its real parent back."""
    main = draft.extras.linked_parent or draft.parent_code
    return list(dict.fromkeys(filter(None, [main, *draft.extras.broader])))


def _row(draft: Draft) -> dict[str, str | None]:
    extras, (parent, *further) = draft.extras, _parents(draft) or [""]
    terms = defaultdict(list)
    for kind, text, language in extras.terms:
        plain = {SYNONYM: "synonyms", NAME: f"{NAME}@und", DEFINITION: f"{DEFINITION}@und"}.get(kind, f"{kind}@und")
        terms[f"{kind}@{language}" if language else plain].append(text)
    return draft.content | {
        "parent_code": parent,
        "status": "deprecated" if extras.retired else "active",
        "replaced_by": extras.replaced_by,
        "uri": extras.uri,
        "name_language": extras.languages.get("name"),
        "broader": _cell(further),
        "related": _cell(extras.related),
        **{column: _cell(texts, divided=not column.startswith((NAME, *NOTES))) for column, texts in terms.items()},
    }


def _cell(texts: Sequence[str], *, divided: bool = True) -> str:
    is_plain = not re.search(r'[|;\n]|^\["', "".join(texts)) if divided else len(texts) == 1
    return " | ".join(texts) if is_plain else json.dumps(list(texts), ensure_ascii=False)


def _node(name: str) -> NamedNode:
    prefix, _colon, local = name.partition(":")
    return NamedNode(PREFIXES[prefix] + local)


def _iri(text: str) -> NamedNode | None:
    with suppress(ValueError):
        return NamedNode(re.sub(r'[\x00-\x20<>"{}|\\^`]', lambda char: quote(char[0], safe=""), text))
    return None


def _literal(text: str, language: str) -> Literal:
    with suppress(ValueError):
        return Literal(text, language=language or None)
    return Literal(text)


def _triples(drafts: Sequence[Draft], axis_code: str, title: str) -> Iterator[Triple]:
    scheme = NamedNode(f"urn:axis-console:axis:{quote(axis_code, safe='')}")
    uses = Counter(draft.extras.uri for draft in drafts)  # Topics that share a URI would become one concept.
    uris = {d.code: uri for d in drafts if uses[d.extras.uri] == 1 and (uri := _iri(d.extras.uri or ""))}
    children = defaultdict(list)
    for draft in drafts:
        for parent in _parents(draft) or [""]:
            children[parent].append(draft.code)
    yield Triple(scheme, _node("rdf:type"), _node("skos:ConceptScheme"))
    yield Triple(scheme, _node("skos:prefLabel"), Literal(title))
    yield from (Triple(scheme, _node("skos:hasTopConcept"), _concept(code, uris)) for code in children[""])
    for draft in drafts:
        said: list[tuple[str, NamedNode | Literal]] = [("rdf:type", _node("skos:Concept")), ("skos:inScheme", scheme)]
        for kind, text, language in _terms(draft):
            said.append((f"skos:{kind}", (kind in OUTSIDE_LINKS and _iri(text)) or _literal(text, language)))
        successor = [draft.extras.replaced_by] if draft.extras.replaced_by else []
        for name, codes in (
            ("skos:broader", _parents(draft)),
            ("skos:narrower", children.get(draft.code, [])),
            ("skos:related", draft.extras.related),
            ("dct:isReplacedBy", successor),
        ):
            said += [(name, _concept(code, uris)) for code in codes]
        if draft.extras.retired:
            said.append(("owl:deprecated", Literal(True)))
        yield from (Triple(_concept(draft.code, uris), _node(name), value) for name, value in said)


def _concept(code: str, uris: Mapping[str, NamedNode]) -> NamedNode:
    return uris.get(code) or NamedNode(OWN_URI + quote(code, safe=""))


def _terms(draft: Draft) -> list[Term]:
    extras, languages = draft.extras, draft.extras.languages
    name = Term(NAME, draft.name, languages.get("name", "en" if draft.name == draft.name_en else ""))
    english = [Term(NAME, draft.name_en, languages.get("name_en", "en"))] if draft.name_en else []
    if english and name.language == english[0].language and name != english[0]:
        name = name._replace(language="")  # It was renamed here, and SKOS allows one name in each language.
    terms = [name, *english, *extras.terms]
    if draft.description and not any(term.kind in NOTES and term.text == draft.description for term in extras.terms):
        terms.append(Term(DEFINITION, draft.description, languages.get("description", "")))
    has_code = extras.uri and draft.code.endswith(end_of_uri(extras.uri))
    if not (has_code or any(term.kind == NOTATION for term in extras.terms)):
        terms.append(Term(NOTATION, draft.code))
    return list(dict.fromkeys(terms))
