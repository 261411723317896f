"""A person proposes a label for one entity, through the same gate as any agent."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.core.errors import Refusal
from governance.core.transactions import service
from governance.host.models import Birth, Node
from governance.host.selectors import nodes
from governance.registry.choices import Kind, Lifecycle
from governance.registry.models import Axis
from governance.review.models.assignment import ACTIVE, AssignedBy, Assignment, Zone
from governance.review.services import gate

MOST_MATCHES = 10


class ProposalForm(forms.Form):
    """Words that do not name exactly one topic leave `matches`, and a button for each sends `chosen`."""

    axis = forms.ChoiceField(label=_("Axis"))
    topic = forms.CharField(label=_("Topic"), max_length=255, help_text=_("Its code, or words of its name."))
    reason = forms.CharField(label=_("Why"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        reviewed = Axis.objects.filter(axis_kind=Kind.UNCERTAIN).exclude(lifecycle_status=Lifecycle.RETIRE)
        self.axes = {axis.pk: axis for axis in reviewed.order_by("axis_name")}
        self.fields["axis"].choices = [(code, str(axis)) for code, axis in self.axes.items()]  # type: ignore[attr-defined]
        self.matches: list[Node] = []

    def clean(self) -> None:
        if self.errors:
            return
        facet = self.axes[self.cleaned_data["axis"]].facet_code or ""
        text = self.data.get("chosen") or self.cleaned_data["topic"]
        exact = list(Node.objects.filter(code=text, facet__code=facet, status="active"))
        found = exact or nodes.search(text, facet_code=facet, active_only=True, limit=MOST_MATCHES)
        named = exact or nodes.called(text, found)
        if len(named) == 1:
            self.cleaned_data["node"] = named[0]
            return
        self.matches = found
        self.add_error(
            "topic", _("Choose one of these topics.") if found else _("No active topic of this axis matches.")
        )


@service
def propose(*, actor: User, birth: Birth, axis_code: str, node: Node, reason: str = "") -> gate.Submission:
    """Refuses where the gate would let a bare proposal displace a candidate that has scores and evidence."""
    gate.lock_gate(axis_code)
    twins = Assignment.objects.filter(ACTIVE, axis=axis_code, entity_code=birth.entity_code, node=node.code)
    if zone := twins.exclude(zone=Zone.QUARANTINE).values_list("zone", flat=True).first():
        text = (
            gettext("%(topic)s is already approved.")
            if zone == Zone.APPROVED
            else gettext("%(topic)s is already a candidate.")
        )
        raise Refusal(text % {"topic": node.label}, field="topic")
    name = actor.get_username()
    proposal = gate.Proposal(
        line=1,
        entity_collection=birth.collection_name,
        entity_code=birth.entity_code,
        node_ref=node.code,
        created_by=name,
        assigned_by=AssignedBy.HUMAN.value,
        evidence=[{"kind": "note", "ref": reason}] if reason else None,
        provenance={"source": "entity page", "resolved_by": name, "ts": timezone.now()},
    )
    report = gate.submit(
        actor=actor, axis_code=axis_code, proposals=[proposal], source=birth.entity_code, reason=reason
    )
    if report.unchanged:
        raise Refusal(gettext("You have proposed this before. To propose it again, give a new reason."), field="reason")
    return report
