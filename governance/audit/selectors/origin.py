"""Where a label came from, even one that has been removed."""

from typing import Any

from django.apps import apps

from governance.audit import timeline
from governance.audit.models import Event
from governance.audit.records import history_of
from governance.audit.selectors import differences
from governance.audit.selectors.names import Names
from governance.host.models import Label, LabelRule, Vote

MOST_PROPOSALS = 20


def of_label(pk: int) -> dict[str, Any] | None:
    records = list(history_of(timeline.LABELS).objects.filter(id=pk).order_by("-history_id")[:MOST_PROPOSALS])
    live = Label.objects.filter(pk=pk).first()
    if not (live or records):
        return None
    label = live or differences.instance_of(records[0])
    # Another program may have given the row to another entity or topic since. The console does so only in a merge.
    records = [record for record in records if record.entity_code == label.entity_code]
    merged = next((r for r in records if r.history_type == "~" and r.label_code == label.label_code), None)
    records = [record for record in records if merged or record.label_code == label.label_code]
    # An undo may put back a label that the console had removed. That is not how it first came there.
    first = next((record for record in reversed(records) if record.history_type != "~"), None)
    added = first if first and first.history_type == "+" else None
    proposals = _proposals(label)
    backing = _backing(proposals, added, live=bool(live))
    facts = {
        "label": label,
        "live": live,
        "pair": Names([label.entity_code, label.label_code]).pair(label.entity_code, label.label_code),
        "added": added,
        "merged": merged,
        "removed": None if live else next((record for record in records if record.history_type == "-"), None),
        "rule": LabelRule.objects.filter(pk=label.rule_id).first() if label.rule_id else None,
        "others": [(row, timeline.assignment_state(row)) for row in proposals if row is not backing],
    }
    return facts | (_approval(backing) if backing else {})


def _proposals(label: Label) -> list[Any]:
    found = apps.get_model(timeline.ASSIGNMENTS).objects.filter(entity_code=label.entity_code, node=label.label_code)
    return list(found.order_by("-revision")[:MOST_PROPOSALS])


def _backing(proposals: list[Any], added: Any, *, live: bool) -> Any:
    """The approval that stands behind the label now, or else the one that put it there."""
    approved = next((row for row in proposals if row.state == "approved"), None)
    if (approved and live) or not added:
        return approved
    records = history_of(timeline.ASSIGNMENTS).objects.filter(id__in=[row.pk for row in proposals], zone="approved")
    promoted = {key for key, event in records.values_list("id", "history_event_id") if event == added.history_event_id}
    return next((row for row in proposals if row.pk in promoted), None)


def _approval(assignment: Any) -> dict[str, Any]:
    """A retraction replaces the row's request, so the approval is read from its history.

    The approvals of its earlier revisions were undone.
    """
    records = history_of(timeline.ASSIGNMENTS).objects.filter(id=assignment.pk, zone="approved")
    approved = records.order_by("-revision", "history_id").first()
    code = (approved or assignment).review_decision_ref
    # A row that a merge carried over was approved before its own history began.
    original = Event.objects.filter(request_code=code, action="assignment.approve").first() if code else None
    return {
        "assignment": assignment,
        "state": timeline.assignment_state(assignment),
        "decision": original or (approved and Event.objects.filter(pk=approved.history_event_id).first()),
        "request_code": code,
        "votes": list(Vote.objects.filter(request__code=code).order_by("pk")) if code else [],
    }
