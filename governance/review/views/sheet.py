"""The sheet: one question, and a page of candidates to mark yes or no.

The address holds the topic, the filters and the place in the topic: `after`, a cursor past the rows that were left
unmarked; `sheet`, this sheet's number; and `of`, how many waited at the first, which fixes the next topic. After an
undo, `rows` names the rows that came back.
"""

from math import ceil
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.errors import Busy, Refusal
from governance.core.roles import Capability, role_blocker
from governance.core.text import as_number
from governance.host.models import Node
from governance.host.selectors import entities, nodes
from governance.review import services
from governance.review.limits import SHEET_SIZE
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING, Zone
from governance.review.reasons import OVERRIDE_REASONS, QUICK_REASONS
from governance.review.selectors import daily_progress, queue, sheet
from governance.review.selectors.assessment import Decision
from governance.review.services import sheets
from governance.review.views import undoing
from governance.review.views.sheet_form import Posted
from governance.review.views.sheet_queue import SheetQueue
from governance.ui import links, pages
from governance.ui.counts import bounded_count

NEXT_TOPICS = 3
REST = {"rest_yes": Decision.APPROVE, "rest_no": Decision.REJECT}


def sheet_page(request: HttpRequest) -> HttpResponse:
    page = SheetPage(request)
    if request.method == "POST":
        return page.undo() if request.POST.get("action") == "undo" else page.post()
    if not request.GET.get("topic", "").strip():
        return page.go_to_first(page.sheets.topics.counts)
    return page.get()


class SheetPage:
    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.sheets = SheetQueue(request)
        self.filters = self.sheets.filters
        self.topic = Node.objects.filter(code=self.filters.applied.get("topic", "")).first()
        self.cursor = request.GET.get("after", "")
        self.number = as_number(request.GET.get("sheet", "")) or 1
        self.waiting = self.filters.count(Zone.CANDIDATE)
        self.waited = as_number(request.GET.get("of", "")) or self.waiting.value

    def get(self) -> HttpResponse:
        if self.topic is None:
            return self._show([])
        lines = []
        if returned := services.as_keys(self.request.GET.getlist("rows")[:SHEET_SIZE]):
            lines = self._lines(self.sheets.take(Assignment.objects.filter(WAITING, pk__in=returned, node=self.topic)))
        lines = lines or self._lines(self.sheets.take(self.filters.qs, self.cursor))
        if not lines and self.number > 1:
            # Last comes this topic again, for the rows that were left unmarked.
            others = self.sheets.topics.after(self.topic.code, self.waited)
            return self.go_to_first([*others, (self.topic.code, self.waiting.value)])
        return self._show(lines)

    def go_to_first(self, counts: list[tuple[str, int]]) -> HttpResponse:
        code = self.sheets.first_with_work(counts)
        return redirect(self.sheets.address(code) if code else self.sheets.list_address())

    def undo(self) -> HttpResponse:
        """Brings back the rows of the undone act that are of its first topic."""
        with pages.refusals_shown(self.request):
            undone = undoing.undo_shown(self.request)
            messages.success(self.request, undoing.announcement(undone))
            rows = list(Assignment.objects.filter(pk__in=undone.waiting[:SHEET_SIZE]).values_list("node_id", "pk"))
            if rows:
                topic = rows[0][0]
                return redirect(self.sheets.address(topic, rows=[key for code, key in rows if code == topic]))
        return redirect(self.request.get_full_path())

    def post(self) -> HttpResponse:
        data = self.request.POST
        try:
            posted = Posted.read(data)
        except Refusal as refusal:
            messages.error(self.request, str(refusal))
            return redirect(self.request.get_full_path())
        if self.topic is None or Assignment.objects.filter(pk__in=posted.shown).exclude(node=self.topic.code).exists():
            messages.error(self.request, _("These rows are not of this sheet's topic, so nothing was decided."))
            return redirect(self.request.get_full_path())
        if rest := REST.get(data.get("action", "")):
            return self._show_again(posted, rest=rest)
        try:
            outcome = sheets.commit(
                actor=self.sheets.user,
                marks=posted.marks,
                override_reason=data.get("override", ""),
                topic_fingerprint=data.get("topic_fingerprint"),
            )
        except Busy:
            raise
        except Refusal as refusal:
            return self._show_again(posted, error=str(refusal))
        messages.success(self.request, _receipt(self.topic, outcome, len(posted.unmarked)), extra_tags="receipt")
        left = Assignment.objects.filter(pk__in=posted.unmarked[-1:]).first()
        return redirect(self._next_address(left))

    def _next_address(self, passed: Assignment | None) -> str:
        """Rows that were decided leave the queue by themselves, so only one that stays needs to be passed."""
        code = self.topic.code if self.topic else ""
        cursor = queue.cursor_of(passed) if passed else self.cursor
        return self.sheets.address(code, after=cursor, sheet=self.number + 1, of=self.waited)

    def _lines(self, keys: list[UUID]) -> list[sheet.Line]:
        return sheet.lines(keys, self.sheets.user, self.sheets.voter)

    def _show_again(self, posted: Posted, *, rest: str = "", error: str = "") -> HttpResponse:
        """The same rows with their marks. A superseded row gives its place to the one that superseded it."""
        shown = Assignment.objects.defer("evidence", "provenance").in_bulk(posted.shown)
        pairs = Assignment.objects.filter(WAITING, entity_code__in=[row.entity_code for row in shown.values()])
        current = dict(pairs.filter(node=self.topic).values_list("entity_code", "pk"))
        rows = [shown[key] for key in posted.shown if key in shown]
        lines = self._lines([current[row.entity_code] for row in rows if row.entity_code in current])
        if not lines:
            messages.warning(self.request, _("Every row of that sheet had already been decided. Nothing was changed."))
            return redirect(self._next_address(None))
        posted.restore(lines, rest)
        gone = [(row.entity_collection, row.entity_code) for row in rows if row.entity_code not in current]
        if error and (changed := len(gone) + sum(line.has_changed for line in lines)):
            error = ngettext(
                "Nothing was decided, because %(count)d row changed meanwhile. Your other marks are kept.",
                "Nothing was decided, because %(count)d rows changed meanwhile. Your other marks are kept.",
                changed,
            ) % {"count": changed}
        elif self.topic and self.request.POST.get("topic_fingerprint") not in (None, nodes.fingerprint_of(self.topic)):
            error = _("Nothing was decided, because the topic was renamed meanwhile. Check your marks.")
        override = self.request.POST.get("override", "")
        return self._show(lines, error=error, override=override, gone=list(entities.describe(gone).values()))

    def _show(self, lines: list[sheet.Line], **extra: Any) -> HttpResponse:
        context: dict[str, Any] = {
            "title": _("Review by topic"),
            "filters": self.filters,
            "list_address": self.sheets.list_address(),
            "decided": daily_progress.decided_today(self.sheets.user) if self.sheets.voter else None,
        } | self.sheets.undo_context()
        if self.topic:
            context |= self._about_topic(self.topic)
        if lines:
            context |= self._about_rows(lines, context["ancestors"])
        return pages.render(self.request, "review/sheet/page.html", context | extra)

    def _about_topic(self, topic: Node) -> dict[str, Any]:
        return sheet.about(topic) | {
            "title": _("Is this about %(topic)s?") % {"topic": topic.label},
            "topic": topic,
            "waiting": self.waiting,
            "restart": self.sheets.address(topic.code) if self.cursor else "",
            "next_topics": self.sheets.described(self.sheets.topics.after(topic.code, self.waited)[:NEXT_TOPICS]),
        }

    def _about_rows(self, lines: list[sheet.Line], ancestors: list[Node]) -> dict[str, Any]:
        first = lines[0].row
        marks = [line.mark for line in lines]
        crumbs = [(_("By topic"), self.sheets.list_address()), (str(first.axis), links.url_of("axis", first.axis_id))]
        return {
            "crumbs": crumbs + [(node.label, links.url_of("topic", node.code)) for node in ancestors],
            "lines": lines,
            "blocker": role_blocker(Capability.DECIDE),
            "rule": sheet.rule_of(first.axis_id),
            "first_below": next((line for line in lines if line.is_below), None),
            "needs_another": any(line.needs_another for line in lines),
            "yes": marks.count(Decision.APPROVE),
            "no": marks.count(Decision.REJECT),
            "unmarked": marks.count(""),
            "number": self.number,
            "total": self._total(),
            "skip": self._next_address(lines[-1].row),
            "quick_reasons": [str(reason) for reason in QUICK_REASONS],
            "override_reasons": OVERRIDE_REASONS,
        }

    def _total(self) -> int | None:
        """How many sheets this topic takes, if that is cheap to know."""
        counts = [self.waiting]
        if self.cursor:
            counts = [bounded_count(part) for part in queue.parts_after(self.filters.qs, self.cursor)]
        if not all(count.exact for count in counts):
            return None
        return self.number - 1 + max(1, ceil(sum(count.value for count in counts) / SHEET_SIZE))


def _receipt(topic: Node, outcome: sheets.SheetOutcome, unmarked: int) -> str:
    counts = {"topic": topic.label, "yes": outcome.approved + outcome.waiting, "no": outcome.rejected}
    parts = [_("%(topic)s: %(yes)d yes, %(no)d no.") % counts]
    if outcome.waiting:
        parts.append(_("Waiting for another reviewer: %(count)s.") % {"count": outcome.waiting})
    if unmarked:
        stay = ngettext("%(count)d unmarked stays in the queue.", "%(count)d unmarked stay in the queue.", unmarked)
        parts.append(stay % {"count": unmarked})
    return " ".join(parts)
