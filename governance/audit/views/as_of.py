from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.audit.forms import MomentForm
from governance.audit.selectors import as_of, differences
from governance.audit.selectors.names import Names
from governance.audit.tabs import TABS
from governance.ui import pages, pickers


def page(request: HttpRequest) -> HttpResponse:
    form = MomentForm(request.GET)
    form.fields["at"].help_text = _("In %(zone)s. Empty means now.") % {"zone": timezone.get_current_timezone_name()}
    context: dict[str, Any] = {"title": _("As of a moment"), "form": form}
    if form.is_valid():
        entity, axis, moment = (form.cleaned_data[name] for name in ("entity", "axis", "at"))
        context |= {
            "moment": moment,
            "entity": entity and _entity(entity, moment),
            "axis": axis and _axis(axis, moment),
        }
    # A code that names nothing today still shows its past, if it has one.
    if (entity := context.get("entity")) and not entity["rows"] and _names_nothing(form, "entity"):
        del context["entity"]
    if (axis := context.get("axis")) and not axis["record"] and _names_nothing(form, "axis"):
        del context["axis"]
    return pages.render(request, "audit/as_of.html", context | {"tabs": TABS, "choices": pickers.unresolved(form)})


def _names_nothing(form: Any, name: str) -> bool:
    return form.fields[name].choice.option is None


def _entity(code: str, moment: datetime) -> dict[str, Any]:
    records = as_of.assignments(code, moment)
    names = Names([code, *(record.node_id for record in records)])
    rows = [
        {"record": r, "topic": names.topic(r.node_id), "state": timeline.state_of(r), "url": differences.url_of(r)}
        for r in records
    ]
    return {"name": names.entity(code), "rows": rows, "cut": len(rows) == as_of.MOST_ASSIGNMENTS}


def _axis(code: str, moment: datetime) -> dict[str, Any]:
    record = as_of.row("registry.axis", code, moment)
    rule = record and as_of.row("registry.coveragerule", record.coverage_rule_ref, moment)
    return {"code": code, "record": record, "facts": _facts(record), "rule_facts": _facts(rule)}


def _facts(record: Any) -> list[tuple[str, str]]:
    values = ((field, getattr(record, field.attname)) for field in (record.tracked_fields if record else ()))
    return [(field.verbose_name, differences.shown(field, value)) for field, value in values if value not in (None, "")]
