"""Vocabularies from the file to the council's vote, and out again."""

import json

import pytest
from django.core.management import CommandError
from playwright.sync_api import expect
from pyoxigraph import parse

from governance.council.kinds import KINDS
from governance.council.models import Motion
from governance.host.models import Node, TopicDetail
from governance.host.selectors import nodes, typed
from governance.registry.models import Axis
from governance.review.selectors.card import card
from governance.topics.selectors import edges
from tests.support import needs
from tests.support.commands import run
from tests.support.factories import AXIS, candidate
from tests.support.marks import both_hosts
from tests.topics.support import births, place
from tests.topics.test_vocabularies import FILES, RICH, SKOS

CONTENT = ("prefLabel", "altLabel", "hiddenLabel", "definition", "scopeNote", "notation", "exactMatch", "deprecated")


def links(code):
    return sorted((link.kind, link.target) for link in edges.of(code))


def statements(path):
    """Labels, notes and relations of the file's own concepts, with each relation in one direction."""
    triples = [(t.subject.value, t.predicate.value.rpartition("#")[2], t.object) for t in parse(path=path)]
    found = {(subject, name, str(value)) for subject, name, value in triples if name in CONTENT}
    found |= {(s, "broader", v.value) for s, name, v in triples if name == "broader"}
    found |= {(v.value, "broader", s) for s, name, v in triples if name == "narrower"}
    found |= {(min(s, v.value), "related", max(s, v.value)) for s, name, v in triples if name == "related"}
    return {each for each in found if not each[0].startswith("urn:axis-console:")}


@both_hosts
def test_a_skos_file_keeps_its_concepts_labels_and_relations(import_file, council, tmp_path, client_for, admin):
    council.passes(import_file(RICH, "--prefix", "S-", name="art.ttl")["request"])

    assert (place("S-ah"), place("S-old"), births("S-7", "S-h", "S-ah")) == (
        ("S-h", 1, "active"),
        (None, 0, "deprecated"),
        3,
    )
    assert links("S-7") == [("NARROWER", "S-ah"), ("RELATED", "S-h")]
    assert Node.objects.get(code="S-old").replaced_by == "S-7"
    assert [node.code for node in nodes.search("histroy")] == ["S-ah"]
    assert (typed.topic("bốn").match.code, typed.topic("bon").match) == ("S-ah", None)
    assert "taide" in client_for(admin).get("/admin/topics/code/S-7/").text
    assert TopicDetail.history.filter(code="S-7").get().history_request

    run("export_nodes", tmp_path / "out.rdf", "--axis", AXIS)
    assert statements(tmp_path / "out.rdf") == statements(tmp_path / "art.ttl")
    assert import_file(RICH, name="art.ttl")["exists"] == 4  # By URI, though the prefix was forgotten.
    download = client_for(admin).get(f"/admin/topics/export/?axis={AXIS}&format=xlsx")
    assert import_file(b"".join(download.streaming_content), "--edition", "--dry-run")["request"] is None


def test_a_topics_synonyms_are_marked_as_whole_words_on_the_card(db, reviewer):
    row = candidate(evidence=[])
    word = card(row, reviewer)["entity"].label.split()[0]
    TopicDetail.objects.create(code=row.node_id, terms=[["altLabel", word[:-1], ""]])
    assert "<mark>" not in card(row, reviewer)["entity_title"]
    TopicDetail.objects.update(terms=[["altLabel", word.upper(), ""]])
    assert f"<mark>{word}</mark>" in card(row, reviewer)["entity_title"]


def test_every_problem_of_a_file_is_reported_in_one_run(import_file):
    def problems(content, name):
        with pytest.raises(CommandError) as error:
            import_file(content, name=name)
        return str(error.value).splitlines()[1:]

    def sample(name):
        return [line.partition(":")[0] for line in problems((FILES / name).read_bytes(), name)]

    assert sample("topics-self-parent.tsv") == ["Line 2, column parent_code", "Line 4, column parent_code"]
    assert sample("topics-bad-parent-and-code.csv") == [
        "Line 2, column code",
        "Line 3, column parent_code",
        "Line 4, column name",
    ]
    circles = "code,name,parent,broader\nA,a,B,\nB,b,A,\nC,c,,D\nD,d,C,\nD,other,C,\n"
    assert sum("cycle" in line for line in problems(circles, "a.csv")) == 2
    assert "http://example.org/v/a: " in problems(SKOS + "ex:a a skos:Concept .", "a.ttl")[0]
    assert not Motion.objects.exists()


def test_codes_that_collide_offer_a_prefix_which_works(db, import_file):
    db.execute("INSERT INTO public.birth_registry (entity_code, collection_name) VALUES ('901', 'articles')")
    content = (FILES / "topics-numeric.csv").read_bytes()
    with pytest.raises(CommandError, match=r"901 already belongs.*--prefix"):
        import_file(content)
    assert import_file(content, "--prefix", "T-")["proposed"] == 2
    assert Node.objects.get(code="T-901").name == "Sport"
    import_file("code,name\n7,Another list's\n")
    with pytest.raises(CommandError, match="There is no topic T-7"):
        import_file("code,name,parent\n8,Orphan,7\n", "--prefix", "T-")


@pytest.mark.host("strict")
def test_levels_beyond_the_hosts_limit_can_be_kept_as_links(import_file, council, tmp_path):
    content = "code,name,parent\nA,a,\nB,b,A\nC,c,B\nD,d,C\nE,e,D\n"
    with pytest.raises(CommandError, match="--deep-as-links"):
        import_file(content)

    council.passes(import_file(content, "--deep-as-links")["request"])

    assert place("D") == place("E") == ("B", 2, "active")
    assert links("D") == [("BROADER", "C"), ("NARROWER", "E")]
    run("export_nodes", tmp_path / "out.csv", "--axis", AXIS)
    assert "\nE,e,,D," in (tmp_path / "out.csv").read_text()


def test_a_long_file_flags_duplicates_anywhere_and_its_request_leads_to_every_topic(
    import_file, council, client_for, admin
):
    rows = "".join(f"N-{number},{number * 7919 % 1000} item {number},x\n" for number in range(300))
    done = import_file(f"code,name,colour\n{rows}LAST,bao mat,\nn-7,Seventh,\nTWIN,seventh,\n")
    sure = {(each["kind"], each["code"], each["other_code"]) for each in done["duplicates"] if each["kind"] != "alike"}
    assert sure == {("code", "n-7", "N-7"), ("name", "LAST", "T-SEC"), ("name", "TWIN", "n-7")}

    motion, client = Motion.objects.get(), client_for(admin)
    payload = motion.request.proposed_action
    warnings = KINDS[motion.kind].describe(payload, None).warnings
    assert warnings[:2] == ["Columns not read: colour.", "The code n-7 differs from N-7 only by case."]
    whole = f"/admin/topics/list/{payload['list']}/nodes/"
    assert whole in client.get(f"/admin/requests/{done['request']}/").text
    assert "TWIN" in client.get(whole + "?page=2").text
    assert len(json.dumps(payload["nodes"])) < len(rows) * 5

    council.passes(done["request"])
    assert births("N-0", "TWIN") == 2


@pytest.mark.parametrize(
    ("name", "topics", "roots"), [("iab-content-3.1.tsv", 704, 37), ("yso-archaeology.ttl", 130, 79)]
)
def test_a_public_vocabulary_goes_in_through_the_browser(name, topics, roots, council, admin, visit, tmp_path):
    path, before = needs.shared(f"files/public/{name}"), list(Node.objects.values_list("pk", flat=True))
    page = visit(admin, f"/admin/topics/import/?axis={AXIS}")
    page.get_by_label("File", exact=True).set_input_files(path)
    expect(page.locator(".topic-figures dd").nth(1)).to_have_text(str(roots), timeout=60_000)
    page.get_by_role("button", name="Ask the council").click(timeout=60_000)
    expect(
        page.get_by_text(
            f"Make these {topics} topics official on {Axis.objects.get(pk=AXIS)}? Roots among them: {roots}."
        )
    ).to_be_visible(timeout=60_000)

    council.passes(Motion.objects.get())

    added = Node.objects.exclude(pk__in=before).filter(status="active")
    assert (added.count(), added.filter(parent=None).count()) == (topics, roots)
    if name.endswith(".ttl"):
        run("export_nodes", tmp_path / "out.ttl", "--axis", AXIS)
        assert statements(tmp_path / "out.ttl") == statements(path)
