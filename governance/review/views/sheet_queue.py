"""The queue as sheets take it, topic by topic, and the list of those topics."""

from functools import cached_property
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability, can
from governance.council.selectors import voters
from governance.host.models import Node
from governance.review.filters import QueueFilter
from governance.review.limits import SHEET_SIZE
from governance.review.models import Assignment
from governance.review.models.assignment import WAITING
from governance.review.selectors import acts, queue, waiting_topics
from governance.review.services import leases
from governance.ui import pages
from governance.ui.counts import Count

TOPICS_PER_PAGE = 100
# If this many topics in a row have nothing for this reviewer, the next is that of any candidate which they may decide.
TOPICS_TRIED = 5


class SheetQueue:
    """The candidates that match a request's filters, whatever their topic."""

    def __init__(self, request: HttpRequest) -> None:
        self.user = pages.user_of(request)
        self.voter = voters.as_reviewer(self.user) if can(self.user, Capability.DECIDE) else None
        self.filters = QueueFilter(request.GET, Assignment.objects.filter(WAITING))
        self.params = QueryDict(self.filters.query, mutable=True)
        self.params.pop("topic", None)

    @cached_property
    def axis_codes(self) -> list[str]:
        """An axis that is not active is left out, unless the filters ask for it."""
        return [self.filters.applied["axis"]] if "axis" in self.filters.applied else list(queue.split_axes()[0])

    @cached_property
    def rows(self) -> QuerySet[Assignment]:
        return QueueFilter(self.params, Assignment.objects.filter(WAITING, axis__in=self.axis_codes)).qs

    @cached_property
    def topics(self) -> waiting_topics.WaitingTopics:
        if self.filters.errors or set(self.params) - {"axis"}:
            return waiting_topics.among(self.rows)
        return waiting_topics.on_axes(self.axis_codes)

    def take(self, rows: QuerySet[Assignment], cursor: str = "", most: int = SHEET_SIZE) -> list[UUID]:
        """The next of these rows. A reviewer gets those that they may decide, and leases them."""
        parts = queue.parts_after(rows, cursor)
        if self.voter is None:
            return queue.first_keys(parts, most)
        return leases.lease(parts, self.user, self.voter, most=most, duration=leases.SHEET_LEASE)

    def first_with_work(self, counts: list[tuple[str, int]]) -> str | None:
        for code, _count in counts[:TOPICS_TRIED]:
            if self.take(self.rows.filter(node=code), most=1):
                return code
        if len(counts) <= TOPICS_TRIED:
            return None
        keys = self.take(self.rows.filter(node__in=[code for code, _count in counts[TOPICS_TRIED:]]), most=1)
        return Assignment.objects.filter(pk__in=keys).values_list("node_id", flat=True).first()

    def address(self, code: str, **position: Any) -> str:
        """A sheet of that topic, under the same filters."""
        query = {"topic": code, **self.params.dict(), **{name: value for name, value in position.items() if value}}
        return reverse("admin:review_sheet", query=query)

    def list_address(self) -> str:
        return reverse("admin:review_sheets", query=self.params)

    def undo_context(self) -> dict[str, Any]:
        """For `review/receipt.html`."""
        address = reverse("admin:review_sheet", query=QueryDict(self.filters.query))
        return {"receipt": acts.receipt(self.user) if self.voter else None, "undo_address": address}

    def described(self, counts: list[tuple[str, int]]) -> list[dict[str, Any]]:
        found = Node.objects.select_related("parent").in_bulk([code for code, _count in counts], field_name="code")
        return [
            {"node": found[code], "count": Count(count, self.topics.exact), "url": self.address(code)}
            for code, count in counts
            if code in found
        ]


def topic_list(request: HttpRequest) -> HttpResponse:
    sheets = SheetQueue(request)
    if topic := sheets.filters.applied.get("topic"):
        return redirect(sheets.address(topic))
    counts = sheets.topics.counts
    page = Paginator(counts, TOPICS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "title": _("Review by topic"),
        "filters": sheets.filters,
        "page": page,
        "topics": sheets.described(list(page)),
        "topic_count": Count(len(counts), sheets.topics.exact),
        "waiting": Count(sum(count for _code, count in counts), sheets.topics.exact),
        "sheet_size": SHEET_SIZE,
    } | sheets.undo_context()
    return pages.render(request, "review/sheet/topics.html", context)
