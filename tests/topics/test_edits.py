import json

import pytest
from django.utils import translation

from governance.core.errors import NotAllowed, Refusal, Stale
from governance.host.models import Node
from governance.review.services import approve
from governance.topics import services
from tests.support.commands import run
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, candidate
from tests.topics.support import active, draft, labels, place


def move(code, parent):
    return services.request_move(actor=OPERATOR, code=code, parent_code=parent, reason="Tidier")


def rename(name, actor=OPERATOR):
    return services.request_rename(actor=actor, code="T-LAW", name=name, name_en="", description="", reason="Clearer")


def test_a_rename_waits_for_the_vote_and_makes_a_rival_stale(council):
    first, second = rename("Luật"), rename("Pháp luật")
    assert Node.objects.get(code="T-LAW").name == "Pháp lý"
    council.passes(first)
    assert Node.objects.get(code="T-LAW").label == "Luật"
    with pytest.raises(Stale, match="has changed since"):
        council.passes(second)


def test_only_an_admin_asks_for_a_change(reviewer):
    with pytest.raises(NotAllowed):
        rename("Luật", reviewer)


def test_a_move_takes_the_subtree_along(council):
    council.passes(move("T-BACKUP", None))
    assert (place("T-BACKUP"), place("T-RESTORE")) == ((None, 0, "active"), ("T-BACKUP", 1, "active"))


@pytest.mark.parametrize("parent", ["T-OPS", "T-RESTORE"])
def test_a_cycle_is_an_error_on_the_parent(db, parent):
    with pytest.raises(Refusal, match="cycle") as refusal:
        move("T-OPS", parent)
    assert refusal.value.field == "parent_code"


def test_of_two_racing_moves_that_would_close_a_cycle_one_is_refused(council):
    codes = [council.second(move("T-SEC", "T-LAW")), council.second(move("T-LAW", "T-SEC"))]

    results = race(*(lambda code=code: council.decide(code) for code in codes))

    [refusal] = [result for result in results if isinstance(result, Refusal)]
    assert "cycle" in str(refusal)
    assert sorted(place(code)[1] for code in ("T-SEC", "T-LAW")) == [0, 1]


def test_a_cycle_that_another_program_made_can_be_undone(db, council):
    with db.connect() as host:
        host.execute("UPDATE taxonomy SET parent_id = 5 WHERE code = 'T-OPS'")
    council.passes(move("T-OPS", None))
    assert place("T-RESTORE") == ("T-BACKUP", 2, "active")


@pytest.mark.host("strict")
def test_a_move_may_not_push_a_descendant_past_the_hosts_depth(council):
    council.adds(draft("A"), draft("B", "A"), draft("C", "B"), draft("D"))
    with pytest.raises(Refusal, match="C would be at depth 3"):
        move("A", "D")


def test_deprecation_keeps_labels_and_rejects_what_could_never_be_approved(council, reviewer):
    approve(actor=reviewer, ids=[candidate(1, "T-LAW").pk])
    candidate(2, "T-LAW")
    council.passes(services.request_deprecation(actor=OPERATOR, code="T-LAW", reason="Unused"))
    assert (place("T-LAW")[2], labels(1), active(2)) == ("deprecated", ["T-LAW"], [])
    examples = map(json.loads, run("export_candidates", "--training").splitlines())
    assert [(row["approved"], row["rejected"]) for row in examples] == [(["T-LAW"], [])]


def test_a_topic_with_active_children_is_not_deprecated(db):
    with pytest.raises(Refusal, match="T-BACKUP, T-ORCH"):
        services.request_deprecation(actor=OPERATOR, code="T-OPS", reason="Unused")


def test_a_request_is_titled_in_its_readers_language_whoever_files_it(admin, president, client_for):
    with translation.override("vi"):
        motion = services.request_deprecation(actor=admin, code="T-RESTORE", reason="Unused.")
    assert motion.request.title == "Deprecate topic Restores (T-RESTORE)"
    client = client_for(president)
    for path in ("", "requests/", f"requests/{motion.request.code}/", "topics/code/T-RESTORE/"):
        assert "Deprecate topic Restores (T-RESTORE)" in client.get(f"/admin/{path}").text
        assert (
            "Ngừng dùng chủ đề Khôi phục (T-RESTORE)"
            in client.get(f"/admin/{path}", headers={"Accept-Language": "vi"}).text
        )
