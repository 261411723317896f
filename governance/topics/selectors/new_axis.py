"""Works out a whole reviewed axis from the few answers that the guided page asks for."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.lookups import same_name
from governance.core.text import code_from
from governance.host.models import Birth, Facet
from governance.registry import facets
from governance.registry.choices import Cardinality, Family, Kind, Lifecycle
from governance.registry.models import DEFAULT_RULE, VOCABULARY_PREFIX, Axis
from governance.registry.selectors import owners, progress
from governance.registry.selectors.lookup import find_axis

AXIS_PREFIX, FACET_PREFIX = "AX-", "FAC-"
LONGEST_STEM = 30


@dataclass(frozen=True)
class Answers:
    """`draft` is the code of a draft axis to go on with. Without it there is a new one."""

    name: str
    cardinality: str
    owner: str
    draft: str = ""


@dataclass(frozen=True)
class NewAxis:
    """`axis` is unsaved, as it will be. `new_facet` is empty if it has a facet already."""

    axis: Axis
    values: dict[str, Any]
    new_facet: str

    @property
    def stem(self) -> str:
        return self.axis.pk.removeprefix(AXIS_PREFIX)


def open_draft(code: str) -> Axis:
    axis = find_axis(code)
    if not axis.is_draft:
        raise Refusal(_("Axis %(axis)s is no longer a draft. Import more topics from its page.") % {"axis": code})
    if motion := progress.activation_request(axis):
        text = _("Request %(request)s already asks to activate %(axis)s. Withdraw it first.")
        raise Refusal(text % {"request": motion.request.code, "axis": axis})
    return axis


def planned(answers: Answers) -> NewAxis:
    name = " ".join(answers.name.split())
    namesakes = Axis.objects.filter(same_name("axis_name", name)).exclude(lifecycle_status=Lifecycle.RETIRE)
    axis = open_draft(answers.draft) if answers.draft else None
    if (axis is None or axis.axis_name != name) and (taken := namesakes.exclude(pk=answers.draft).first()):
        text = _("The axis %(axis)s already has this name. Choose another, or go on from that axis's page.")
        raise Refusal(text % {"axis": taken.pk}, field="name")
    if answers.cardinality not in Cardinality.values:
        raise Refusal(_("An entity has one label or several."), field="cardinality")

    values: dict[str, Any] = {"axis_name": name, "axis_kind": Kind.UNCERTAIN, "cardinality": answers.cardinality}
    if not (axis and (held := owners.accountable(axis)) and held.owner == answers.owner):
        values |= owners.columns_for(answers.owner)
    stem = _free_stem(name)
    if axis is None:
        axis = Axis(axis_code=AXIS_PREFIX + stem, lifecycle_status=Lifecycle.BIRTH)
    if not axis.facet_code:
        values["axis_family"] = Family.LABEL
    values["coverage_rule_ref"] = axis.coverage_rule_ref or DEFAULT_RULE
    new_facet = "" if axis.facet_code else FACET_PREFIX + stem
    source = {"vocabulary_source": VOCABULARY_PREFIX + new_facet} if new_facet else {}
    return NewAxis(facets.edited(axis, values | source), values, new_facet)


def _free_stem(name: str) -> str:
    """The name in capitals without accents, with a number if an axis, a facet or a birth has taken that."""
    plain = code_from(name, LONGEST_STEM) or "NEW"
    taken = {
        code.upper()
        for code in (*Axis.objects.values_list("pk", flat=True), *Facet.objects.values_list("code", flat=True))
    }
    stems = (plain if number == 1 else f"{plain}-{number}" for number in count(1))
    return next(
        stem
        for stem in stems
        if taken.isdisjoint({AXIS_PREFIX + stem, FACET_PREFIX + stem})
        and not Birth.objects.filter(entity_code=AXIS_PREFIX + stem).exists()
    )
