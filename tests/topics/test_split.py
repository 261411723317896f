import pytest

from governance.core.errors import Refusal
from governance.council.services.amendments import accept_risk
from governance.host.models import ActionType, Birth, Label
from governance.review.models import Assignment
from governance.review.services import approve
from governance.topics import services
from tests.support.factories import OPERATOR, candidate, set_axis, unit
from tests.support.marks import both_hosts
from tests.topics.support import active, births, draft, labels, place


def split(*parts, code="T-BACKUP"):
    return services.request_split(actor=OPERATOR, code=code, parts=parts, reason="Too broad")


def test_a_split_returns_assignments_to_review_under_each_part(council, reviewer):
    approve(actor=reviewer, ids=[candidate(1).pk, candidate(2).pk, candidate(2, "T-SEC").pk])
    candidate(3, provenance={})
    Label.objects.create(entity_code=unit(4), label_code="T-BACKUP", assigned_by="user")

    council.passes(split("T-SEC", draft("NEW")))

    assert (active(1), labels(1)) == ([("NEW", "candidate"), ("T-SEC", "candidate")], [])
    assert (active(2), labels(2)) == ([("NEW", "candidate"), ("T-SEC", "approved")], ["T-SEC"])
    assert active(3) == [("NEW", "quarantine"), ("T-SEC", "quarantine")]
    assert labels(4) == ["T-BACKUP"]
    assert place("NEW") == place("T-RESTORE") == ("T-OPS", 1, "active")
    assert (place("T-BACKUP")[2], births("NEW")) == ("deprecated", 1)
    returned = Assignment.objects.get(entity_code=unit(1), node="NEW")
    assert (returned.review_decision_ref, returned.created_by) == (None, "agent:indexer")
    approve(actor=reviewer, ids=[returned.pk])
    assert labels(1) == ["NEW"]


@pytest.mark.parametrize("parts", [["T-SEC"], ["T-SEC", "T-SEC"], ["T-SEC", "T-BACKUP"], ["T-SEC", "NOWHERE"]])
def test_a_split_needs_two_other_topics(db, parts):
    with pytest.raises(Refusal):
        split(*parts)


def test_a_split_is_no_easier_way_to_a_birth(db):
    ActionType.objects.filter(pk="split_topic_node").update(risk_level="low")
    accept_risk(actor=OPERATOR, action_code="split_topic_node", risk_level="low", reason="Agreed.")
    with pytest.raises(Refusal, match="more votes than a split"):
        split("T-SEC", draft("NEW"))


@both_hosts
def test_a_split_works_on_each_host(council, reviewer):
    set_axis(lifecycle_status="active")
    council.adds(draft("A"))
    entity = Birth.objects.filter(collection_name="information_unit").first().entity_code
    approve(actor=reviewer, ids=[candidate(entity, "A").pk])
    council.passes(split(draft("B"), draft("C"), code="A"))
    assert (births("B", "C"), Label.objects.filter(entity_code=entity).count()) == (2, 0)
    assert Assignment.objects.filter(status="active", zone="candidate").count() == 2
