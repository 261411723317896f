"""Topics from the concepts of a SKOS graph."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import unquote

from django.utils.translation import gettext as _
from pyoxigraph import Literal, NamedNode, Quad

from governance.files import FileReport
from governance.files.problems import unreadable
from governance.host.models import Term
from governance.host.models.topic_details import NAME
from governance.topics.drafts import MOST_TOPICS, too_many
from governance.topics.extras import KINDS, LABELS, NOTATION, OUTSIDE_LINKS
from governance.topics.vocabularies.entries import Entry

PREFIXES = {
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "dct": "http://purl.org/dc/terms/",
}
# An export names a topic that has no source URI by this and its code.
OWN_URI = "urn:axis-console:topic:"
RELATIONS = ("broader", "narrower", "related")
# These only say which vocabulary a concept is in, and that is now the axis.
MEMBERSHIP = {"rdf:type", "skos:inScheme", "skos:topConceptOf"}
GROUPS = {"skos:Collection", "skos:OrderedCollection"}

Said = list[tuple[str, Any]]


def entries(triples: Iterable[Quad], report: FileReport) -> list[Entry]:
    graph: dict[Any, Said] = defaultdict(list)
    short: dict[Any, str] = {}
    for triple in triples:
        predicate = triple.predicate
        if predicate not in short:
            short[predicate] = _short(predicate.value)
        graph[triple.subject].append((short[predicate], triple.object))
    types = {
        subject: {_short(value.value) for name, value in said if name == "rdf:type" and isinstance(value, NamedNode)}
        for subject, said in graph.items()
    }
    concepts = [subject for subject, said in graph.items() if _is_concept(types[subject], said)]
    if not concepts:
        raise unreadable(_("The file is RDF, but it has no SKOS concepts."))
    if len(concepts) > MOST_TOPICS:
        raise too_many()
    if groups := sum(bool(GROUPS & found) for found in types.values()):
        report.note(_("Collections only group concepts, and were not read: %(count)d.") % {"count": groups})
    return [_entry(subject, dict.fromkeys(graph[subject]), graph, report) for subject in concepts]


def _short(uri: str) -> str:
    return next((f"{name}:{uri.removeprefix(start)}" for name, start in PREFIXES.items() if uri.startswith(start)), uri)


def _is_concept(types: set[str], said: Said) -> bool:
    """Some vocabularies type their concepts only with a class of their own."""
    if "skos:Concept" in types:
        return True
    is_named = any(name in ("skos:prefLabel", "skosxl:prefLabel") for name, _value in said)
    is_placed = any(name.removeprefix("skos:") in (*RELATIONS, "inScheme", "topConceptOf") for name, _value in said)
    return is_named and (is_placed or not types) and not types & {*GROUPS, "skos:ConceptScheme"}


def _entry(subject: Any, said: Iterable[tuple[str, Any]], graph: Mapping[Any, Said], report: FileReport) -> Entry:
    entry, plain_names = Entry(None, uri=_reference(subject)), []
    for name, value in said:
        prefix, _colon, kind = name.partition(":")
        if name in MEMBERSHIP:
            continue
        if prefix == "skos" and kind in RELATIONS and not isinstance(value, Literal):
            getattr(entry, kind).append(_reference(value))
        elif prefix == "skos" and kind in OUTSIDE_LINKS and isinstance(value, NamedNode):
            entry.terms.append(Term(kind, value.value))
        elif ((prefix == "skos" and kind in KINDS) or (prefix == "skosxl" and kind in LABELS)) and (
            literals := _literals(value, graph)
        ):
            terms = (Term(kind, literal.value, (literal.language or "").lower()) for literal in literals)
            entry.terms += [term for term in terms if term not in entry.terms]
        elif name == "rdfs:label" and isinstance(value, Literal):
            plain_names.append(Term(NAME, value.value, (value.language or "").lower()))
        elif name == "owl:deprecated" and isinstance(value, Literal):
            entry.retired = value.value.lower() in ("true", "1")
        elif name == "dct:isReplacedBy" and not entry.replaced_by:
            entry.replaced_by = _reference(value)
        else:
            report.skip(name)
    if not any(term.kind == NAME for term in entry.terms):
        entry.terms += plain_names
    elif not set(plain_names) <= set(entry.terms):
        report.skip("rdfs:label")
    if entry.uri.startswith(OWN_URI):
        entry.code, entry.alias, entry.uri = unquote(entry.uri.removeprefix(OWN_URI)), entry.uri, ""
        entry.terms = [term for term in entry.terms if term != Term(NOTATION, entry.code)]
    entry.choose_texts()
    return entry


def _reference(node: Any) -> str:
    return node.value if isinstance(node, NamedNode) else str(node)


def _literals(value: Any, graph: Mapping[Any, Said]) -> list[Literal]:
    """A label or a note may be a resource of its own, which holds the text."""
    if isinstance(value, Literal):
        return [value]
    held = (text for name, text in graph.get(value, []) if name in ("skosxl:literalForm", "rdf:value"))
    return [text for text in held if isinstance(text, Literal)]
