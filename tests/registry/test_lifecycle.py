import pytest

from governance.core import sql
from governance.core.errors import Refusal, Stale
from governance.council.kinds import KINDS
from governance.host.models import Birth
from governance.registry import services
from governance.registry.models import Axis, CoverageRule
from governance.registry.selectors.limits import LimitBroken
from governance.registry.versions import version_of
from governance.review.services import approve
from tests.registry.support import axis, carry, draft, edit, label
from tests.support import factories
from tests.support.concurrency import race
from tests.support.factories import AXIS

RULE = {
    "name": "Lax",
    "confidence_threshold": "0.5",
    "allow_override": True,
    "stale_after_days": 9,
    "precision_target": "0.9",
}


def activate(admin, code="AX-NEW"):
    return services.activate_axis(actor=admin, code=code, reason="It is ready.").motion


def described(motion):
    return KINDS[motion.kind].describe(motion.request.proposed_action, motion.request.current_state)


def edit_rule(admin, code, **values):
    version = version_of(CoverageRule.objects.get(pk=code))
    return services.edit_rule(actor=admin, code=code, version=version, values=values, reason="Calibrated.")


def test_activation_gives_the_birth_the_approval_and_the_class(admin, members):
    draft(admin)
    motion = activate(admin)
    assert (axis("AX-NEW").lifecycle_status, motion.request.proposed_action_code) == ("register", "register_axis")
    assert not Birth.objects.filter(entity_code="AX-NEW").exists()
    carry(motion, members)
    row = axis("AX-NEW")
    assert (row.status, row.governance_class, row.approval_ref) == ("ACTIVE", "OFFICIAL", motion.request.code)
    assert Birth.objects.get(entity_code="AX-NEW").collection_name == "axis_registry"
    assert "taken for good" in described(motion).irreversible[0]
    assert ("Confidence threshold", "0.7000") in [(d.label, str(d.after)) for d in described(motion).differences]


@pytest.mark.host("strict")
def test_a_hosts_own_axis_is_activated_through_the_hosts_quorum(admin, members):
    motion = activate(admin, AXIS)
    for seat in ("first-model", "second-model"):
        sql.execute(
            "INSERT INTO public.apr_approvals (apr_id, approver, approver_type, decision, rationale)"
            " VALUES (%s, %s, 'ai_council', 'approve', 'Sound.')",
            [motion.pk, seat],
        )
    carry(motion, members)
    assert (axis().status, axis().owner_governance_ref) == ("ACTIVE", "GOV-COUNCIL (pending)")


def test_activation_says_what_the_axis_lacks(admin):
    for number, (values, cause) in enumerate(
        [
            ({"owner_scope_ref": ""}, "needs an owner"),
            ({"coverage_rule_ref": ""}, "needs a coverage rule"),
            ({}, "needs a facet"),
            ({"vocabulary_source": "taxonomy:FAC-08"}, "AX-TOPIC already reviews facet FAC-08"),
        ]
    ):
        draft(admin, f"AX-{number}", "", **values)
        with pytest.raises(Refusal, match=cause):
            activate(admin, f"AX-{number}")
        assert axis(f"AX-{number}").lifecycle_status == "birth"


def test_activation_cannot_narrow_a_facet_past_its_labels(admin):
    sql.execute("INSERT INTO public.taxonomy (code, name, facet_id) VALUES ('LBL-MORE', 'More', 1)")
    label(1, "LBL-DATA", "LBL-MORE")
    draft(admin, new_facet="", vocabulary_source="taxonomy:FAC-01", cardinality="single")
    with pytest.raises(LimitBroken):
        activate(admin)


def test_of_two_axes_racing_for_one_facet_one_becomes_active(admin, members):
    draft(admin)
    draft(admin, "AX-RIVAL", "", vocabulary_source="taxonomy:FAC-NEW")
    motions = [activate(admin), activate(admin, "AX-RIVAL")]
    results = race(*(lambda motion=motion: carry(motion, members) for motion in motions))
    assert sum(isinstance(result, Refusal) for result in results) == 1
    assert Axis.objects.filter(vocabulary_source="taxonomy:FAC-NEW", status="ACTIVE").count() == 1


def test_the_council_activates_exactly_the_axis_and_rule_that_it_saw(admin, members):
    services.create_rule(actor=admin, code="lax", values=RULE)
    draft(admin, coverage_rule_ref="lax")
    for change in (
        lambda: edit(admin, "AX-NEW", domain="law"),
        lambda: edit_rule(admin, "lax", confidence_threshold=0),
    ):
        motion = activate(admin)
        assert change().saved
        with pytest.raises(Stale, match="has changed"):
            carry(motion, members)


def test_a_deprecated_axis_approves_nothing_and_can_return_without_a_second_birth(admin, members):
    waiting = factories.candidate()
    motion = services.deprecate_axis(actor=admin, code=AXIS, reason="Replaced.").motion
    assert (described(motion).entities_touched, described(motion).warnings[0][:9]) == (1, "1 waiting")
    carry(motion, members)
    assert axis().status == "DEPRECATED"
    with pytest.raises(Refusal):
        approve(actor=members[1], ids=[waiting.pk], reason="")
    carry(activate(admin, AXIS), members)
    assert (axis().status, Birth.objects.filter(entity_code=AXIS).count()) == ("ACTIVE", 1)


def test_a_retired_axis_changes_only_its_name_and_notes(admin, members):
    carry(services.retire_axis(actor=admin, code=AXIS, reason="Unused.").motion, members)
    assert axis().status == "RETIRED"
    assert edit(admin, notes="Kept for the record.").saved
    for attempt in (lambda: activate(admin, AXIS), lambda: edit(admin, domain="law")):
        with pytest.raises(Refusal, match=r"[Rr]etired"):
            attempt()


def test_a_draft_is_retired_at_once_and_is_never_born(admin):
    draft(admin)
    assert services.retire_axis(actor=admin, code="AX-NEW", reason="A mistake.") == services.Outcome(saved=True)
    assert axis("AX-NEW").status == "RETIRED"
    assert not Birth.objects.filter(entity_code="AX-NEW").exists()


def test_a_rule_in_force_changes_only_through_the_council(admin, members):
    motion = edit_rule(admin, "default", confidence_threshold="0.8", stale_after_days=30).motion
    assert [(str(d.before), str(d.after)) for d in described(motion).differences] == [("0.7000", "0.8")]
    assert str(CoverageRule.objects.get().confidence_threshold) == "0.7000"
    carry(motion, members)
    latest = CoverageRule.history.latest("history_id")
    assert (str(latest.confidence_threshold), latest.history_request) == ("0.8000", motion.request.code)


def test_a_new_rule_cannot_take_a_code_that_is_in_use(admin):
    factories.set_axis(coverage_rule_ref="lax")
    for code, cause in [("DEFAULT", "already a coverage rule"), ("lax", "AX-TOPIC already names")]:
        with pytest.raises(Refusal, match=cause):
            services.create_rule(actor=admin, code=code, values=RULE)
