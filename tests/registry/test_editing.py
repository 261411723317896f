import pytest

from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal, Stale
from governance.council.kinds import KINDS
from governance.council.models import Motion
from governance.host.models import Birth, Facet
from governance.registry import services
from governance.registry.models import Axis
from governance.registry.selectors.limits import LimitBroken
from governance.registry.versions import version_of
from governance.review.services import approve
from tests.registry.support import axis, carry, draft, edit, label
from tests.support import factories
from tests.support.concurrency import race
from tests.support.factories import AXIS, unit
from tests.support.marks import both_hosts


@both_hosts
def test_a_new_reviewed_axis_is_an_unborn_draft_with_its_own_facet(admin):
    made = draft(admin, max_labels_per_entity=2)
    assert (made.lifecycle_status, made.status, made.governance_class) == ("birth", "CANDIDATE", "CANDIDATE")
    assert (made.assignment_store, made.node_kind) == ("axis_assignment", "taxonomy_node")
    assert (made.facet_code, made.node_filter) == ("FAC-NEW", {"facet_code": "FAC-NEW"})
    facet = Facet.history.get(code="FAC-NEW")
    assert (facet.name, facet.max_labels_per_entity, facet.history_actor) == ("Audience", 2, "admin")
    assert not Birth.objects.filter(entity_code="AX-NEW").exists()


def test_a_bad_new_axis_names_its_field_and_leaves_nothing(admin):
    for given, field in [
        ({"code": "ax-topic"}, "axis_code"),
        ({"code": "a/b"}, "axis_code"),
        ({"new_facet": "fac-08"}, "new_facet"),
        ({"vocabulary_source": "taxonomy:FAC-01"}, "new_facet"),
        ({"new_facet": "", "vocabulary_source": "taxonomy:FAC-99"}, "vocabulary_source"),
        ({"new_facet": "", "vocabulary_source": "no_such_table"}, "vocabulary_source"),
        ({"axis_name": ""}, "axis_name"),
        ({"axis_family": "other"}, "axis_family"),
        ({"owner_scope_ref": "GOV-NOBODY"}, "owner_scope_ref"),
        ({"coverage_rule_ref": "lax"}, "coverage_rule_ref"),
        ({"projection_view": "taxonomy"}, "projection_view"),
        ({"child_grouping_policy_ref": "rp_grouping_policy:none"}, "child_grouping_policy_ref"),
        ({"derived_from": ["AX-NONE"]}, "derived_from"),
        ({"derived_from": ["AX-NEW"]}, "derived_from"),
        ({"node_filter": [1]}, "node_filter"),
        ({"max_labels_per_entity": 10**12}, "max_labels_per_entity"),
        ({"assignment_store": "entity_labels"}, "assignment_store"),
        ({"lifecycle_status": "active"}, None),
        ({"code": "T-OPS"}, None),
    ]:
        with pytest.raises(Refusal) as refused:
            draft(admin, **given)
        assert refused.value.field == field, given
    assert (Axis.objects.count(), Facet.objects.count()) == (3, 3)


def test_only_an_admin_changes_the_registry(reviewer, auditor):
    for person in (reviewer, auditor):
        with pytest.raises(NotAllowed):
            draft(person)
        with pytest.raises(NotAllowed):
            edit(person, notes="x")
        with pytest.raises(NotAllowed):
            services.retire_axis(actor=person, code=AXIS, reason="x")


def test_a_draft_is_edited_at_once_and_follows_its_facet(admin):
    sql.execute("CREATE VIEW public.v_audience AS SELECT 1")
    draft(admin)
    outcome = edit(admin, "AX-NEW", vocabulary_source="taxonomy:FAC-01", projection_view="v_audience")
    assert outcome == services.Outcome(saved=True)
    latest = axis("AX-NEW").history.latest("history_id")
    assert (latest.node_filter, latest.projection_view) == ({"facet_code": "FAC-01"}, "v_audience")
    assert (latest.history_actor, latest.history_change_reason) == ("admin", "It suits the data.")


def test_axes_cannot_be_derived_from_each_other(admin):
    draft(admin)
    draft(admin, "AX-SECOND", "", derived_from=["AX-NEW"])
    with pytest.raises(Refusal, match="from itself"):
        edit(admin, "AX-NEW", derived_from=["AX-SECOND"])


def test_an_edit_that_changes_nothing_leaves_no_record(admin):
    events = Event.objects.count()
    assert edit(admin, notes="", cardinality="multiple") == services.Outcome()
    assert Event.objects.count() == events


def test_an_active_axis_takes_its_name_at_once_and_the_rest_from_the_council(admin, members):
    outcome = edit(admin, axis_name="Topics", max_labels_per_entity=2)
    assert (axis().axis_name, axis().max_labels_per_entity) == ("Topics", 0)
    request = outcome.motion.request
    described = KINDS[outcome.motion.kind].describe(request.proposed_action, request.current_state)
    assert [tuple(vars(line).values()) for line in described.differences] == [("Most labels per entity", "No limit", 2)]
    edit(admin, notes="New notes do not make the request stale.")
    carry(outcome.motion, members)
    assert axis().max_labels_per_entity == Facet.objects.get(code="FAC-08").max_labels_per_entity == 2
    assert axis().history.latest("history_id").history_request == request.code


def test_a_refused_request_saves_no_part_of_the_edit(admin):
    for values, cause in [({"reason": "", "scope": "domain-local"}, "reason"), ({"owner_scope_ref": ""}, "an owner")]:
        with pytest.raises(Refusal, match=cause):
            edit(admin, axis_name="Topics", **values)
    assert (axis().axis_name, Motion.objects.count()) == ("Chủ đề", 0)


def test_a_request_cannot_apply_over_another(admin, members):
    first, second = edit(admin, max_labels_per_entity=2), edit(admin, max_labels_per_entity=5)
    carry(first.motion, members)
    with pytest.raises(Stale):
        carry(second.motion, members)


def test_of_two_edits_from_one_version_one_is_refused(admin):
    opened = {"actor": admin, "code": AXIS, "version": version_of(axis())}
    results = race(*(lambda text=text: services.edit_axis(**opened, values={"notes": text}) for text in "ab"))
    assert sorted(type(result).__name__ for result in results) == ["Outcome", "StaleForm"]


def test_an_axis_with_assignments_keeps_its_vocabulary(admin):
    factories.candidate()
    for values in ({"vocabulary_source": "taxonomy:FAC-01"}, {"axis_kind": "deterministic"}):
        with pytest.raises(Refusal, match="Candidates or labels rest"):
            edit(admin, **values)


def test_an_edit_cannot_move_an_axis_onto_a_reviewed_facet(admin):
    with pytest.raises(Refusal, match="AX-TOPIC already reviews"):
        edit(admin, "AX-FAC-01", axis_kind="uncertain", vocabulary_source="taxonomy:FAC-08")


def test_narrowing_lists_the_entities_with_too_many_labels_from_any_source(admin, reviewer):
    approve(actor=reviewer, ids=[factories.candidate(number).pk for number in (1, 2, 4)], reason="")
    sql.execute("DELETE FROM public.entity_labels WHERE entity_code = %s", [unit(4)])
    label(1, "T-SEC", "T-LAW")
    label(2, "LBL-DATA")
    label(3, "T-SEC", "T-LAW")
    label(4, "T-LAW")
    for values, numbers in [({"cardinality": "single"}, [1, 3, 4]), ({"max_labels_per_entity": 2}, [1])]:
        with pytest.raises(LimitBroken, match=unit(1)) as refused:
            edit(admin, **values)
        assert [breach.entity.code for breach in refused.value.breaches] == [unit(number) for number in numbers]
        assert (refused.value.total, refused.value.field) == (len(numbers), *values)
    assert refused.value.breaches[0].nodes == ["T-BACKUP", "T-LAW", "T-SEC"]
    assert edit(admin, max_labels_per_entity=3).motion


def test_narrowing_is_checked_again_when_the_council_approves(admin, members):
    motion = edit(admin, cardinality="single").motion
    label(1, "T-SEC", "T-LAW")
    with pytest.raises(LimitBroken):
        carry(motion, members)
    assert axis().cardinality == "multiple"


def test_a_limit_that_is_already_broken_can_be_widened(admin):
    factories.set_axis(cardinality="single")
    label(1, "T-SEC", "T-LAW", "T-OPS")
    assert edit(admin, cardinality="multiple", max_labels_per_entity=2).motion
