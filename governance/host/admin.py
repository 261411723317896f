"""A read-only list of a host table, under a row of tabs. The table may be missing, and may have no useful index."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from governance.core.errors import Unavailable
from governance.core.time_limits import time_limit
from governance.host.selectors import catalog
from governance.ui import pages
from governance.ui.counts import Count
from governance.ui.filters import ConsoleFilterSet
from governance.ui.lists import ConsoleAdmin

LIST_MILLISECONDS = 2000
COUNT_MILLISECONDS = 200


class HostList(ConsoleAdmin):
    def require_tables(self) -> None:
        schema, table = self.opts.db_table.replace('"', "").split(".")
        catalog.require_table(table, schema)

    def notices(self) -> list[str]:
        return []

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        context: dict[str, Any] = {
            "title": capfirst(self.opts.verbose_name_plural),
            "tabs": self.tabs,
        }
        try:
            self.require_tables()
            with time_limit(LIST_MILLISECONDS) as limit:
                context |= self.list_context(request) | {"notices": self.notices()}
            if limit.exceeded:
                raise Unavailable(
                    limit.lock or _("The database took too long to find these rows. Try a narrower filter.")
                )
        except Unavailable as refusal:
            return pages.render(request, "ui/unavailable.html", context | {"text": str(refusal)})
        return pages.render(request, str(self.change_list_template), context)

    def count(self, filters: ConsoleFilterSet) -> Count:
        counted = Count(self.list_per_page, exact=False)
        with time_limit(COUNT_MILLISECONDS):
            counted = super().count(filters)
        return counted

    def find(self, request: HttpRequest, object_id: str) -> Any:
        self.require_tables()
        return super().find(request, object_id)
