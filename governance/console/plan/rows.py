"""The rows that setup would add to the host's tables, or change there."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from governance.council.actions import ACTIONS, HANDLER, NO_HANDLER, claimable, missing_actions
from governance.host.models import Birth
from governance.host.selectors import catalog
from governance.host.selectors.births import check_codes_free
from governance.registry.models import COLLECTION
from governance.registry.selectors.projection_plan import ProjectionPlan

SUMMARY = ("axis_name", "vocabulary_source", "axis_kind", "lifecycle_status")


def actions(*, claim: bool) -> Iterator[str]:
    present = catalog.has_table("apr_action_types")
    for action in missing_actions() if present else ACTIONS.values():
        yield _("Add the action type %(code)s to apr_action_types, with %(first_risk)s risk.") % vars(action)
    for row in claimable() if present and claim else []:
        change = {"code": row.pk, "before": NO_HANDLER, "after": HANDLER}
        yield _("Change the handler of %(code)s in apr_action_types from %(before)s to %(after)s.") % change


def axes(plan: ProjectionPlan) -> Iterator[str]:
    for facet in plan.new_facets:
        yield _("Add the facet %(facet)s to taxonomy_facets.") % {"facet": facet.code}
    for code, values in (*plan.bound.items(), *plan.retired.items()):
        yield _("In axis_registry, set on %(axis)s: %(values)s") % {"axis": code, "values": _listed(values)}
    for code, values in plan.created.items():
        summary = _listed({name: values[name] for name in SUMMARY})
        yield _("Add the axis %(axis)s to axis_registry: %(values)s") % {"axis": code, "values": summary}
    already = set()
    if catalog.has_table("birth_registry"):
        check_codes_free(COLLECTION, plan.born)
        already = set(Birth.objects.filter(entity_code__in=plan.born).values_list("entity_code", flat=True))
    if unborn := [code for code in plan.born if code not in already]:
        yield _("Add births, which are permanent, to birth_registry: %(codes)s.") % {"codes": ", ".join(unborn)}


def _listed(values: Mapping[str, Any]) -> str:
    shown = {name: value for name, value in values.items() if value not in (None, "")}
    return ", ".join(f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in shown.items())
