import pytest
from django.core.management import CommandError

from governance.core.errors import NotAllowed, Refusal, Stale
from governance.council.kinds import KINDS
from governance.council.models import Motion
from governance.host.models import Node, TopicDetail
from governance.registry.models import Axis
from governance.topics import services
from governance.topics.selectors import edges, stored
from tests.support.factories import AXIS, candidate
from tests.support.marks import both_hosts
from tests.topics.support import births, draft, place

HEADER = "code,name,parent,synonyms,related\n"
FIRST = "A,Toys,,,\nB,Kites,A,Flyers,C\nC,Balls,A,,\nD,Tops,A,,\nE,Yo-yos,D,,\n"
SECOND = "A,Toys,,,E\nB,Kites,A,Gliders,\nC,Ball games,A,,\nE,Yo-yos,F,,\nF,String toys,,,\n"


@pytest.fixture
def others(db):
    """The rows of the topics that the axis had before, which an edition must list to keep them."""
    drafts = stored.drafts(Axis.objects.get(pk=AXIS)).values()
    return HEADER + "".join(f'{d.code},"{d.name}",{d.parent_code or ""},,\n' for d in drafts if not d.extras.retired)


def counts(done):
    return {
        effect: done[effect]
        for effect in ("added", "renamed", "moved", "retired", "restored", "details")
        if done[effect]
    }


@both_hosts
def test_an_edition_is_one_request_that_shows_and_makes_every_change(import_file, others, council, admin):
    council.passes(import_file(HEADER + FIRST)["request"])
    services.link(actor=admin, code="B", other_code="E", kind="RELATED", reason="Both have strings")
    english = dict(Node.objects.values_list("code", "name_en"))
    assert import_file(HEADER + SECOND, "--dry-run")["differing"] == ["A", "B", "C", "E"]

    done = import_file(others + SECOND, "--edition")

    assert counts(done) == {"added": 1, "renamed": 1, "moved": 1, "retired": 1, "details": 2}
    request = Motion.objects.get(outcome="open").request
    shown = KINDS["topic_edition"].describe(request.proposed_action, request.current_state).differences
    assert [(each.label, each.before, each.after) for each in shown[:4]] == [
        ("Retired: Tops (D)", "Status: Official", "Status: Deprecated"),
        ("Moved: Yo-yos (E)", "Parent: D; Related: B", "Parent: F; Related: A, B"),
        ("Renamed: Ball games (C)", "Name: Balls; Related: B", "Name: Ball games; Related: —"),
        ("Added: String toys (F)", None, "String toys, a root topic"),
    ]

    council.passes(done["request"])

    assert (place("E"), place("D"), births("F")) == (("F", 1, "active"), ("A", 1, "deprecated"), 1)
    assert [term.text for term in TopicDetail.objects.get(code="B").synonyms] == ["Gliders"]
    assert ([link.target for link in edges.of("B")], [link.target for link in edges.of("A")]) == (["E"], ["E"])
    assert english.items() <= dict(Node.objects.values_list("code", "name_en")).items()
    assert import_file(others + SECOND, "--edition")["request"] is None

    back = import_file(others + FIRST, "--edition")
    council.passes(back["request"])
    assert (back["restored"], place("E"), place("F")[2]) == (1, ("D", 2, "active"), "deprecated")


def test_an_edition_with_a_prefix_retires_only_its_own_topics(import_file, council):
    council.passes(import_file("code,name,parent\n1,Toys,T-LAW\n2,Kites,1\n", "--prefix", "X-")["request"])
    assert counts(import_file("code,name,parent\n1,Toys,T-LAW\n", "--prefix", "X-", "--edition")) == {"retired": 1}


def test_a_flat_import_is_mended_by_one_edition(import_file, others, council):
    flat = "".join(f"N-{number},Item {number},,,\n" for number in range(260))
    nested = "".join(f"N-{number},Item {number},{f'N-{number // 9}' if number else ''},,\n" for number in range(260))
    council.passes(import_file(HEADER + flat)["request"])

    done = import_file(others + nested, "--edition")
    council.passes(done["request"])

    assert (counts(done), place("N-259")) == ({"moved": 259}, ("N-28", 3, "active"))


def test_a_partial_file_warns_and_a_retired_topics_candidates_are_rejected(import_file, council):
    waiting = candidate(node="T-BACKUP")
    done = import_file("name\nBảo mật\n", "--edition")
    request = Motion.objects.get().request
    warnings = " ".join(KINDS["topic_edition"].describe(request.proposed_action, request.current_state).warnings)
    assert "retires most of the axis's topics" in warnings
    assert "(T-BACKUP) is retired. Its labels: 0. Its candidates: 1." in warnings

    council.passes(done["request"])

    waiting.refresh_from_db()
    assert (waiting.status, done["added"], place("T-SEC")[2]) == ("retracted", 0, "active")


def test_an_edition_applies_whole_or_not_at_all_and_only_to_the_topics_it_saw(
    db, import_file, others, council, reviewer
):
    with pytest.raises(NotAllowed):
        services.propose_edition(actor=reviewer, axis_code=AXIS, drafts=[draft("A")], reason="Newer")
    with pytest.raises(CommandError, match="The parent T-LAW is not in the file"):
        import_file(HEADER + "A,Toys,T-LAW,,\n", "--edition")

    code = council.second(import_file(others.replace("Bảo mật", "An ninh") + FIRST, "--edition")["request"])
    db.execute("ALTER TABLE public.taxonomy ADD CONSTRAINT refusing CHECK (name <> 'An ninh')")
    with pytest.raises(Refusal, match="refusing"):
        council.decide(code)
    assert (Node.objects.filter(code="A").count(), births("A")) == (0, 0)

    db.execute("UPDATE public.taxonomy SET description = 'Reworded by the host' WHERE code = 'T-LAW'")
    with pytest.raises(Stale, match="has changed"):
        council.decide(code)
