"""Parses RDF within the limits of size and nesting. The parser has no network code, so nothing is ever fetched."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from django.utils.translation import gettext as _
from pyoxigraph import Quad, RdfFormat, parse

from governance.files import limits
from governance.files.json_values import parse_json
from governance.files.problems import BadFile, excerpt, unreadable

JSON_LD = RdfFormat.JSON_LD
MOST_TRIPLES = 5_000_000
LONGEST_ENTITY = 200
# Stands in for the address of a file whose URIs are relative. Those give codes, and are not kept.
NO_BASE = "http://base.invalid/"

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_TURTLE = re.compile(
    r"(\s*#[^\r\n]*[\r\n])*+\s*(@prefix\s|@base\s|PREFIX\s+\S*:\s*<|BASE\s+<|(<[^<>\s]+>|_:\w+)\s+(a\s+)?<)", re.I
)
_TURTLE_TOKEN = re.compile(
    r"(?P<opens><<|[\[(])|(?P<closes>>>|[\])])|<[^<>\s]*>|#[^\r\n]*|\\."
    r'|"""(?:[^"\\]|\\.|"(?!""))*+"""|'
    r"'''(?:[^'\\]|\\.|'(?!''))*+'''"
    r'|"(?:[^"\\\r\n]|\\.)*+"|'
    r"'(?:[^'\\\r\n]|\\.)*+'",
    re.DOTALL,
)
_JSON_LD_KEY = re.compile(r'"(@context|@graph|http://www\.w3\.org/2004/02/skos/core#\w+)"\s*:')


def declared_encoding(start: bytes) -> str | None:
    match = _DECLARED_ENCODING.match(start)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    return match[1].decode() if match and not match[1].lower().startswith(b"utf") else None


def is_json_ld(text: str) -> bool:
    return _JSON_LD_KEY.search(text) is not None


def syntax_of(head: str, suffix: str) -> RdfFormat | None:
    """TriG is read in place of Turtle and N-Triples, since it includes both."""
    if _TURTLE.match(head):
        return RdfFormat.N_QUADS if suffix == ".nq" else RdfFormat.TRIG
    if head.startswith("<") and re.search(r"xmlns(:[\w.-]+)?\s*=", head) and "rdf-syntax-ns#" in head:
        return RdfFormat.RDF_XML
    return RdfFormat.TRIG if head and suffix in (".ttl", ".nt", ".n3", ".trig") else None


def triples(text: str, syntax: RdfFormat) -> Iterator[Quad]:
    if syntax == JSON_LD:
        parse_json(text, 1)
    elif syntax == RdfFormat.RDF_XML:
        text = _DECLARATION.sub("", text)
        _check_xml(text)
    else:
        _check_turtle(text)
    try:
        for count, triple in enumerate(parse(text, syntax, base_iri=NO_BASE, lenient=True)):
            if count == MOST_TRIPLES:
                raise unreadable(_("The file has more than %(limit)s statements. Split it.") % {"limit": MOST_TRIPLES})
            yield triple
    except SyntaxError as error:
        if "LoadDocumentCallback" in error.msg:
            cause = _(
                "The file's @context is on the web, and the console fetches nothing. Put the context in the file."
            )
            raise unreadable(cause) from None
        name = "Turtle" if syntax == RdfFormat.TRIG else syntax.name
        raise _invalid(name, error.msg, error.lineno) from None


def _invalid(name: str, error: str, line: int | None) -> BadFile:
    return unreadable(
        _("This is not valid %(format)s: %(error)s.") % {"format": name, "error": excerpt(error, 300)}, line
    )


def _too_deep(line: int) -> BadFile:
    return unreadable(_("The file is nested more than %(limit)s levels deep.") % {"limit": limits.NESTING}, line)


def _check_turtle(text: str) -> None:
    depth = 0
    for token in _TURTLE_TOKEN.finditer(text):
        if token.lastgroup:
            depth = depth + 1 if token.lastgroup == "opens" else max(depth - 1, 0)
            if depth > limits.NESTING:
                raise _too_deep(text.count("\n", 0, token.start()) + 1)


def _check_xml(text: str) -> None:
    """Vocabularies abbreviate their namespaces with entities, so short, plain ones are allowed."""
    parser, depth = expat.ParserCreate(), 0

    def declared(name: str, _is_parameter: bool, value: str | None, *_rest: object) -> None:
        if value is None or "&" in value or len(value) > LONGEST_ENTITY:
            cause = _("The XML entity %(name)s is not a short, plain text. The console expands and fetches no others.")
            raise unreadable(cause % {"name": excerpt(name)}, parser.CurrentLineNumber)

    def opened(*_arguments: object) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.NESTING:
            raise _too_deep(parser.CurrentLineNumber)

    def closed(_name: str) -> None:
        nonlocal depth
        depth -= 1

    parser.EntityDeclHandler, parser.StartElementHandler, parser.EndElementHandler = declared, opened, closed
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise _invalid("RDF/XML", expat.ErrorString(error.code), error.lineno) from None
