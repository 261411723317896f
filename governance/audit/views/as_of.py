from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.audit.forms import MomentForm
from governance.audit.selectors import as_of, differences
from governance.audit.selectors.names import Moment, Names, then_and_now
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
            "entity": entity and _entity(entity, moment, is_past=bool(request.GET.get("at"))),
            "axis": axis and _axis(axis, moment, request.GET.get("under", "")),
        }
    # A code that names nothing today still shows its past, if it has one.
    if (entity := context.get("entity")) and not entity["rows"] and _names_nothing(form, "entity"):
        del context["entity"]
    if (axis := context.get("axis")) and not axis["record"] and _names_nothing(form, "axis"):
        del context["axis"]
    return pages.render(request, "audit/as_of.html", context | {"tabs": TABS, "choices": pickers.unresolved(form)})


def _names_nothing(form: Any, name: str) -> bool:
    return form.fields[name].choice.option is None


def _entity(code: str, moment: datetime, *, is_past: bool) -> dict[str, Any]:
    records = as_of.assignments(code, moment)
    names = Names([code, *(record.node_id for record in records)], [record.history_event_id for record in records])

    def then(record: Any) -> Moment | None:
        return Moment(moment, record and record.history_event_id) if is_past else None

    rows = [
        {
            "record": r,
            "topic": names.topic(r.node_id, then(r)),
            "state": timeline.state_of(r),
            "url": differences.url_of(r),
        }
        for r in records
    ]
    latest = max(records, key=lambda record: record.history_id, default=None)
    return {"name": names.entity(code, then(latest)), "rows": rows, "cut": len(rows) == as_of.MOST_ASSIGNMENTS}


def _axis(code: str, moment: datetime, under: str) -> dict[str, Any]:
    record = as_of.row("registry.axis", code, moment)
    rule = record and as_of.row("registry.coveragerule", record.coverage_rule_ref, moment)
    source = record.vocabulary_source or "" if record else ""
    topics = None
    if source.startswith("taxonomy:"):
        tree = as_of.topic_tree(source.removeprefix("taxonomy:"), moment, under)
        topics = [(line, then_and_now("topic", line.then.code, line.then.label, line.today)) for line in tree]
    return {
        "code": code,
        "topics": topics,
        "under": under,
        "most": as_of.MOST_TOPICS,
        "record": record,
        "facts": _facts(record),
        "rule_facts": _facts(rule),
    }


def _facts(record: Any) -> list[tuple[str, str]]:
    values = ((field, getattr(record, field.attname)) for field in (record.tracked_fields if record else ()))
    return [(field.verbose_name, differences.shown(field, value)) for field, value in values if value not in (None, "")]
