"""The readers and writers, which need no database."""

import io
import json
from pathlib import Path

import pytest

from governance.core.errors import Refusal
from governance.files import BadFile, ReadOptions
from governance.topics.vocabularies import assembly, rdf, read_vocabulary, reader, writers

FILES = Path(__file__).parent / "files"
SKOS = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix ex: <http://example.org/v/> .\n"
XML = """<?xml version="1.0" encoding="{encoding}"?>
<!DOCTYPE rdf:RDF [<!ENTITY ex "http://example.org/v/">{entities}]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:skos="http://www.w3.org/2004/02/skos/core#">
  <skos:Concept rdf:about="&ex;a"><skos:prefLabel xml:lang="fr">Été</skos:prefLabel>{inner}</skos:Concept>
</rdf:RDF>"""
RICH = (
    SKOS
    + """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix dct: <http://purl.org/dc/terms/> .
ex:a a skos:Concept ; skos:prefLabel "Nghệ thuật"@vi, "Art"@en-GB, "taide"@fi ;
     skos:definition "Cái đẹp"@vi, "Beauty"@en ;
     skos:narrower ex:ah ; skos:exactMatch <http://example.com/art> ; skos:notation "7" .
ex:h a skos:Concept ; skos:prefLabel "History"@en ; skos:scopeNote "The past; not | the future"@en ; skos:related ex:a .
ex:ah a skos:Concept ; skos:prefLabel "=Art history" ; skos:altLabel "One; two"@en, "Three"@en, "Bốn" ;
      skos:hiddenLabel "Art histroy"@en ; skos:broader ex:h .
ex:old a skos:Concept ; skos:prefLabel "Arts"@en ; owl:deprecated true ; dct:isReplacedBy ex:a ."""
)


def read_pasted(text):
    return read_vocabulary(io.BytesIO(text.encode()), name="")


def read(content, name="topics.csv", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_vocabulary(io.BytesIO(data), name=name, options=ReadOptions(**options))


def sample(name):
    return read((FILES / name).read_bytes(), name)


def tree(vocabulary):
    return {draft.code: (draft.name, draft.parent_code) for draft in vocabulary.drafts}


def paths(vocabulary):
    by_code = {draft.code: draft for draft in vocabulary.drafts}

    def path(draft):
        return f"{path(by_code[draft.parent_code])}/{draft.name}" if draft.parent_code else draft.name

    return sorted(map(path, vocabulary.drafts))


FRUIT = {"FRUIT": ("Fruit", None), "APPLE": ("Apples", "FRUIT"), "PEAR": ("Pears", "FRUIT")}
RIGHT = {
    "topics-parent-column.csv": FRUIT,
    "topics-merged-parent.xlsx": FRUIT | {"PLUM": ("Plums", "FRUIT")},
    "topics-nested.json": {"P1": ("Tỉnh Một", None), "W1": ("Xã Một", "P1"), "W2": ("Xã Hai", "P1")},
    "topics-zero-padded.xlsx": {"01": ("Tỉnh Một", None), "002": ("Huyện Hai", None), "00004": ("Xã Bốn", None)},
    "topics-null-name.csv": {"R1": ("Gốc", None)},
    "topics-two-row-header.tsv": {"901": ("Hobbies", None), "902": ("Kites", "901")},
    "topics-two-parents.csv": {"ART": ("Art", None), "HIST": ("History", None), "ARTHIST": ("Art history", "ART")},
    "topics-skos.ttl": {"a": ("Nghệ thuật", None), "h": ("Lịch sử", None), "ah": ("Art history", "a")},
    "topics-annif.tsv": {"p1": ("kites", None), "p2": ("balloons", None)},
    "topics-paths.txt": {"1": ("Toys", None), "2": ("Kites", "1"), "3": ("Box Kites, Large", "2")},
    "topics-openmetadata.csv": {"CUSTOMER": ("Customer", None), "KEY-ACCOUNT": ("Key account", "CUSTOMER")},
    "topics-keyed.json": {"001": ("Huyện Một", None), "002": ("Huyện Hai", None)},
    "topics-wrapped.json": {"A1": ("One", None), "A2": ("Two", None)},
    "topics-title-then-foreign-header.csv": {"11": ("Quản lý", None)},
}


@pytest.mark.parametrize("name", RIGHT)
def test_each_sample_gives_its_tree(name):
    assert tree(sample(name)) == RIGHT[name]


def test_the_samples_keep_their_details_and_name_what_was_not_read():
    assert sample("topics-parent-column.csv").drafts[1].description == "A pome"
    (root,) = sample("topics-null-name.csv").drafts
    assert (root.name_en, root.description) == (None, None)
    assert sample("topics-two-parents.csv").drafts[2].extras.broader == ("HIST",)
    history = sample("topics-skos.ttl").drafts[2].extras
    assert (history.synonyms, history.broader, history.uri) == (["History of art"], ("h",), "http://example.org/v/ah")
    glossary = sample("topics-openmetadata.csv")
    assert glossary.drafts[0].extras.synonyms == ["Buyer", "Client"]
    assert glossary.report.unread == ["owner", "references", "reviewers", "tags"]
    assert sample("topics-two-row-header.tsv").report.unread == ["Extension"]


SHAPES = {
    "levels.csv": "Level 1,Level 2,Level 3\nToys,Kites,Box\nToys,Balls,\n",
    "outline.csv": "Cấp 1,Cấp 2,Cấp 3\nToys,,\n,Kites,\n,,Box\n,Balls,\n",
    "categories.csv": "Category,Subcategory,Sub-subcategory\nToys,Kites,Box\nToys,Balls,\n",
    "category-and-name.csv": "code,name,category,subcategory\nB,Box,Toys,Kites\nL,Balls,Toys,\n",
    "coded-levels.csv": "Mã tỉnh,Tên tỉnh,Mã huyện,Tên huyện,Mã xã,Tên xã\n1,Toys,2,Kites,3,Box\n1,Toys,4,Balls,,\n",
    "codes-in-levels.csv": "Cấp 1,Cấp 2,Cấp 3,Tên ngành\nA,,,Toys\n,01,,Kites\n,,011,Box\n,02,,Balls\n",
    "local-codes.csv": "Mã TP,Tỉnh Thành Phố,Mã QH,Quận Huyện,Mã PX,Phường Xã,Tên Tiếng Anh\n"
    "1,Toys,1,Kites,1,Box,Box kites\n1,Toys,2,Balls,,,\n",
    "path.csv": "id,path\n3,Toys/Kites/Box\n1,Toys\n4,Toys/Balls\n",
    "path-of-codes.csv": "code,name,path\nT,Toys,T\nB,Box,T/K/B\nK,Kites,T/K\nL,Balls,T/L\n",
    "depth.csv": "Level,Code,Title\n1,T,Toys\n2,K,Kites\n3,B,Box\n2,L,Balls\n",
    "parent-by-name.csv": "name,parent\nBox,Kites\nKites,toys\nToys,\nBalls,Toys\n",
    "parent-zero.csv": "category_id,category_name,parent_id\n1,Toys,0\n2,Kites,1\n3,Box,2\n4,Balls,1\n",
    "parent-by-uri.csv": "conceptUri,preferredLabel,broaderUri\nx:t,Toys,\nx:k,Kites,x:t\nx:b,Box,x:k\nx:l,Balls,x:t\n",
    "full-names.csv": "parent,name\n,Toys\nShop.Toys,Kites\nShop.Toys.Kites,Box\nShop.Toys,Balls\n",
    "paths.txt": "Toys > Kites > Box\r\nToys > Balls\r\n",
    "indented.txt": "Toys\n\tKites\n\t\tBox\n\tBalls\n",
    "bullets.md": "- Toys\n  - Kites\n    - Box\n  - Balls\n",
    "children.json": {
        "name": "Toys",
        "children": [{"name": "Kites", "children": ["Box"]}, {"name": "Balls", "children": []}],
    },
    "names.json": {"Toys": {"Kites": ["Box"], "Balls": None}},
    "headed.json": {
        "title": "Shop",
        "version": 3,
        "categories": [
            {"id": 1, "label": {"en": "Toys"}},
            {"id": 2, "label": {"en": "Kites"}, "parent": {"id": 1}, "parts": [{"id": 3, "label": "Box"}]},
            {"id": 4, "label": "Balls", "parentId": 1},
        ],
    },
    "keyed.json": {
        "T": {"name": "Toys", "kinds": {"K": {"name": "Kites", "children": {"B": "Box"}}, "L": {"name": "Balls"}}}
    },
    "children-by-code.json": [
        {"id": "T", "name": "Toys", "children": ["K", "L"]},
        {"id": "K", "name": "Kites", "children": ["B"]},
        {"id": "B", "name": "Box"},
        {"id": "L", "name": "Balls"},
    ],
    "paths.json": ["Toys > Kites > Box", "Toys > Balls"],
    "lines.jsonl": '{"name": "Toys", "children": [{"name": "Balls"}]}\n{"name": "Kites", "parent": "Toys"}\n'
    '{"name": "Box", "parent": "Kites"}\n',
    "skos.jsonld": {
        "@context": {"@vocab": "http://www.w3.org/2004/02/skos/core#", "@base": "http://example.org/v/"},
        "@id": "t",
        "@type": "Concept",
        "prefLabel": "Toys",
        "narrower": [
            {"@id": "k", "prefLabel": "Kites", "narrower": {"prefLabel": "Box"}},
            {"@id": "l", "prefLabel": "Balls"},
        ],
    },
}


@pytest.mark.parametrize("name", SHAPES)
def test_every_shape_gives_the_same_tree(name):
    content = SHAPES[name] if isinstance(SHAPES[name], str) else json.dumps(SHAPES[name], indent=1)
    assert paths(read(content, name)) == ["Toys", "Toys/Balls", "Toys/Kites", "Toys/Kites/Box"]


def test_pasted_text_is_a_list_or_any_other_format():
    assert tree(read_pasted("Bảo mật\nKites, large\n")) == {
        "BAO-MAT": ("Bảo mật", None),
        "KITES-LARGE": ("Kites, large", None),
    }
    assert tree(read_pasted("A | One | Un\n  B | Two")) == {"A": ("One", None), "B": ("Two", "A")}
    assert paths(read_pasted("Staff, permanent\nStaff, casual")) == ["Staff, casual", "Staff, permanent"]
    assert paths(read_pasted("Name\nPlace")) == ["Name", "Place"]
    assert tree(read_pasted("CAT-01 | Taken")) == {"CAT-01": ("Taken", None)}
    assert tree(read_pasted("code,name\nA,One")) == {"A": ("One", None)}


def test_a_list_of_uris_may_be_quoted_and_names_a_column_that_it_does_not_read():
    remarks = read('"<x:p1>";"Kites; large";Remarks\n"<x:p2>";"Balloons"\n')
    assert (tree(remarks), remarks.report.unread) == ({"p1": ("Kites; large", None), "p2": ("Balloons", None)}, ["#3"])
    assert list(tree(read("<x:p1>\tKites\t7.1\n"))) == ["7.1"]


def test_a_category_is_a_parent_and_codes_that_each_level_repeats_are_qualified():
    assert paths(read("code,name,name_en,category\nK,Kites,Kites,Toys\n")) == ["Toys", "Toys/Kites"]
    nested = read('[{"code": 1, "name": "Tỉnh", "districts": [{"code": 1, "name": "Huyện"}]}]')
    assert tree(nested) == {"1": ("Tỉnh", None), "1.1": ("Huyện", "1")}
    assert "begins with its parent's" in nested.report.notes[0]


def test_made_codes_keep_namesakes_apart_whatever_the_order_of_the_rows():
    lines = ["Bán", "Bàn", "Bán > Other", "Bàn > Other"]
    forwards, backwards = (tree(read_pasted("\n".join(order))) for order in (lines, lines[::-1]))
    assert forwards == backwards
    assert len(forwards) == 4


def test_a_prefix_reaches_every_reference():
    drafts = read("code,name,parent,related\n1,One,,3\n2,Two,1,\n3,Three,,\n2,Two,3,\n", prefix="X-").drafts
    assert [(d.code, d.parent_code, d.extras.broader, d.extras.related) for d in drafts] == [
        ("X-1", None, (), ("X-3",)),
        ("X-2", "X-1", ("X-3",), ()),
        ("X-3", None, (), ("X-1",)),
    ]


def test_columns_in_other_languages_and_statuses_are_kept():
    content = (
        "uri,label_en,label_fi,Synonyms (vi),status\n<x:1>,Kites,leijat,Diều | Cánh diều,Obsolete\nx:2,A,,,Draft\n"
    )
    vocabulary = read(content)
    kites = vocabulary.drafts[0]
    assert (kites.code, kites.name, kites.name_en, kites.extras.retired) == ("1", "Kites", "Kites", True)
    assert kites.extras.terms == (
        ("altLabel", "Cánh diều", "vi"),
        ("altLabel", "Diều", "vi"),
        ("prefLabel", "leijat", "fi"),
    )
    assert "Draft" in vocabulary.report.notes[0]


def test_what_a_graph_or_a_wrapper_says_besides_is_named():
    graph = read(SKOS + 'ex:a a skos:Concept ; skos:prefLabel "A" ; ex:colour "red" . ex:g a skos:Collection .')
    assert graph.report.unread == ["http://example.org/v/colour"]
    assert "Collections" in graph.report.notes[0]
    wrapped = read('{"version": 2, "data": [{"id": 1, "name": "A", "icon": {"size": 2}}]}', "a.json")
    assert wrapped.report.unread == ["icon.size", "version"]


def test_rdf_xml_is_read_in_its_declared_encoding_with_plain_entities():
    content = XML.format(encoding="ISO-8859-1", entities="", inner="").encode("latin-1")
    assert tree(read(content, "a.xml")) == {"a": ("Été", None)}


def xml(entities="", inner=""):
    return XML.format(encoding="UTF-8", entities=entities, inner=inner)


REFUSED = {
    "is not a short, plain text": xml('<!ENTITY two "&ex;&ex;">'),
    "expands and fetches no others": xml('<!ENTITY other SYSTEM "other.xml">'),
    "nested more than 32": xml(inner="<skos:narrower><skos:Concept>" * 20 + "</skos:Concept></skos:narrower>" * 20),
    "Line 2: The file is nested more than 32": SKOS + "ex:a skos:narrower " + "[ skos:narrower " * 40,
    "JSON is nested more than 32": '{"name": "A", "children": [' * 20 + "]}" * 20,
    "fetches nothing": '{"@context": "context.jsonld", "@id": "a"}',
    "Line 2: This is not valid Turtle": SKOS + "ex:a skos:prefLabel .",
    "no SKOS concepts": SKOS + "ex:a ex:b ex:c .",
    "Line 3, column code: The code A comes twice": "code,name\nA,One\nA,Two\n",
    "Several topics are called “Other”": "code,name,parent\nA,Other,\nB,Other,\nC,Three,Other\n",
    "Line 3, column name": '[\n{"name": "A"},\n{"id": 2, "name": [1]}]',
    "Line 2: Like the first line, this one needs a URI": "<x:1>\tKites\n<x:2>\n",
    "Line 3: Like most lines, this one needs a code": "1 - Toys\n2\u00a0–\u00a0Toys > Kites\nToys > Balls\n",
    "required column is missing": "foo,bar\n1,2\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(cause):
    with pytest.raises(BadFile, match=cause):
        read(REFUSED[cause], "topics.txt")


def test_the_limits_of_size_hold(monkeypatch):
    for module, limit, cause in (
        (reader, "WHOLE_FILE_BYTES", "at most 0 MiB"),
        (rdf, "MOST_TRIPLES", "more than 2 statements"),
        (assembly, "MOST_TOPICS", "Split the file"),
    ):
        with monkeypatch.context() as patched:
            patched.setattr(module, limit, 2)
            with pytest.raises(Refusal, match=cause):
                read(RICH)


@pytest.mark.parametrize("format", writers.FORMATS)
def test_every_export_reads_back_as_the_same_topics(format):
    def content(vocabulary):
        # A table keeps the language of the name, but not those of the English name and the description.
        kept = None if format in writers.SYNTAXES else ("name",)
        found = {draft.code: draft.as_json() for draft in vocabulary.drafts}
        for extras in (draft.get("extras", {}) for draft in found.values()):
            extras["languages"] = {k: v for k, v in extras.get("languages", {}).items() if not kept or k in kept}
        return found

    given = read(RICH + '<urn:axis-console:topic:T%2F1> a skos:Concept ; skos:prefLabel "Ours" ; skos:broader ex:a .')
    written = b"".join(writers.write(given.drafts, format, axis_code="AX-TOPIC", title="Topics"))
    again = read(written, f"topics.{format}")

    assert content(again) == content(given)
    assert (set(tree(given)), again.report.unread) == ({"7", "h", "ah", "old", "T/1"}, [])
