import pytest

from governance.core.errors import NotAllowed, Refusal, Unavailable
from governance.host.models import Edge
from governance.topics import services
from governance.topics.selectors import edges
from tests.support.concurrency import race
from tests.support.factories import OPERATOR


def link(code, kind, other, actor=OPERATOR):
    return services.link(actor=actor, code=code, other_code=other, kind=kind, reason="See also")


def test_a_link_has_provenance_shows_from_both_ends_and_is_ended_not_deleted(admin):
    edge = link("T-SEC", "BROADER", "T-LAW", admin)
    assert (edge.provenance["asserted_by"], edge.provenance["reason"]) == ("admin", "See also")
    assert [(found.kind, found.target) for found in edges.of("T-LAW")] == [("NARROWER", "T-SEC")]

    services.unlink(actor=admin, code="T-LAW", edge_id=edge.pk, reason="Mistake")

    assert edges.of("T-SEC") == []
    assert Edge.objects.get().valid_time.upper
    assert Edge.history.count() == 2


@pytest.mark.parametrize(
    ("code", "kind", "other", "cause"),
    [
        ("T-OPS", "BROADER", "T-SEC", "cycle"),
        ("T-SEC", "NARROWER", "T-OPS", "cycle"),
        ("T-RESTORE", "NARROWER", "T-SEC", "already have"),
        ("T-SEC", "RELATED", "T-SEC", "itself"),
        ("T-SEC", "BROADER", "LBL-DATA", "another axis"),
    ],
)
def test_a_cycle_through_links_and_parents_or_a_repeat_is_refused(db, code, kind, other, cause):
    link("T-SEC", "BROADER", "T-RESTORE")
    with pytest.raises(Refusal, match=cause):
        link(code, kind, other)


def test_a_move_may_not_close_a_cycle_with_a_link(db):
    link("T-SEC", "BROADER", "T-LAW")
    with pytest.raises(Refusal, match="cycle"):
        services.request_move(actor=OPERATOR, code="T-LAW", parent_code="T-SEC", reason="Tidier")


def test_of_two_racing_opposite_links_one_is_made(db):
    race(lambda: link("T-SEC", "BROADER", "T-LAW"), lambda: link("T-LAW", "BROADER", "T-SEC"))
    assert Edge.objects.count() == 1


def test_a_reviewer_cannot_link(reviewer):
    with pytest.raises(NotAllowed):
        link("T-SEC", "RELATED", "T-LAW", reviewer)


def test_a_host_without_edges_loses_only_links(db, council):
    with db.connect() as host:
        host.execute("DROP TABLE universal_edges")
    with pytest.raises(Unavailable):
        link("T-SEC", "RELATED", "T-LAW")
    council.passes(services.request_merge(actor=OPERATOR, code="T-SEC", into="T-LAW", reason="Same"))
