"""The decisions in a view of the trail, as a table that someone who has never seen the console can read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import get_language, override
from django.utils.translation import gettext as _

from governance.audit.ledger.selectors import head
from governance.audit.models import Event
from governance.audit.records import history_of
from governance.audit.selectors import actions, exports, trail
from governance.audit.selectors.names import Moment, Names
from governance.files.writers import check_format
from governance.host.models import Node, Vote
from governance.ui.paging import seek

FORMATS = ("xlsx", "csv")
# These write only undecided rows, and may write millions.
PROPOSING = ("assignment.import", "assignment.propose", "assignment.fold_in", "sql.insert")
RETURNING = ("assignment.reopen", "assignment.undo")
OLDEST_FIRST = ("moment", "number")
ROW_ORDER = ("history_event_id", "history_id")
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"


class DecisionReport:
    """It stops at the ledger's head as it was when the report was asked for. History only grows, so that is a snapshot.

    It keeps the language and time zone of the request, which have ended by the time that its rows stream.
    """

    name = "decisions"

    def __init__(self, query: QueryDict) -> None:
        self.format = query.get("format", FORMATS[0])
        check_format(self.format, FORMATS)
        self.filters = trail.TrailFilters(query).checked()
        self.position, self.head = head()
        self.found = self.filters.qs.exclude(action__in=PROPOSING).exclude(seal__position__gt=self.position)
        self.zone, self.language = timezone.get_current_timezone(), get_language()
        self.columns = (
            _("Time (%(zone)s)") % {"zone": self.zone},
            _("Decision"),
            _("Entity"),
            _("Topic"),
            _("Proposer"),
            _("Reviewer"),
            _("Reason"),
            _("How it was decided"),
            _("Seats that voted"),
            _("Entity code"),
            _("Topic code"),
            _("Axis"),
            _("Request"),
            _("Ledger position"),
        )
        self.above = self._introduction()

    def _introduction(self) -> list[tuple[str, ...]]:
        used = [(capfirst(str(chip["label"])), self._filter_value(chip)) for chip in self.filters.chips()]
        return [
            (_("Decisions on labels, from the audit trail of the Axis Governance Console"),),
            (_("Each line is a decision on whether a topic describes an entity, such as a document."),),
            (_("Titles and topic names are those of the time, where the console kept them, and otherwise today's."),),
            (_("Made"), f"{timezone.localtime():{TIME_FORMAT}} {self.zone}"),
            *((_("Filter"), f"{label}: {value}") for label, value in used),
            *([] if used else [(_("Filter"), _("None: these are all the decisions."))]),
            (_("Ledger position"), str(self.position)),
            (_("Ledger head"), self.head),
            (_("To check"), f"axis-console audit_verify --expect-head {self.head}"),
            (),
        ]

    def _filter_value(self, chip: dict[str, Any]) -> str:
        """A name is followed by the code that it stands for."""
        applied = self.filters.applied[chip["name"]]
        is_name = chip["name"] in ("entity", *trail.MENTIONED) and applied != chip["value"]
        return f"{chip['value']} ({applied})" if is_name else str(chip["value"])

    def is_large(self) -> bool:
        counts = list(self.found.order_by().values_list("row_count", flat=True)[: exports.LARGE + 1])
        return (len(counts) if "entity" in self.filters.applied else sum(counts)) > exports.LARGE

    def rows(self) -> Iterator[Sequence[Any]]:

        for events in _pages(self.found.annotate(position=F("seal__position")), OLDEST_FIRST):
            by_id = {event.pk: event for event in events}
            for records in _pages(self._decided(events), ROW_ORDER):
                with override(self.language):
                    lines = self._lines(records, by_id)
                yield from lines

    def _decided(self, events: list[Event]) -> QuerySet[Any]:
        """The assignments that these entries decided, or returned to the queue."""
        returning = [event.pk for event in events if event.action in RETURNING]
        is_decided = Q(status="retracted") | Q(status="active", zone="approved")
        found = history_of("review.assignment").objects.filter(
            is_decided | Q(status="active", history_event_id__in=returning),
            history_event_id__in=[event.pk for event in events],
        )
        applied = self.filters.applied
        found = trail.narrowed(found, applied.get("entity", ""), applied.get("topic", ""))
        found = found.filter(axis=applied["axis"]) if "axis" in applied else found
        return found.defer("evidence", "provenance")

    def _lines(self, records: list[Any], events: dict[int, Any]) -> list[Sequence[Any]]:
        unworded = [record for record in records if not (record.entity_title and record.topic_name)]
        names = Names([code for record in unworded for code in (record.entity_code, record.node_id)], [])
        seats = _seats({events[record.history_event_id].request_code for record in records})
        lines: list[Sequence[Any]] = []
        for record in records:
            event, moment = events[record.history_event_id], Moment.of(record)
            topic = record.topic_name and Node(name=record.topic_name, name_en=record.topic_name_en).label
            lines.append(
                (
                    f"{event.at.astimezone(self.zone):{TIME_FORMAT}}",
                    _decision(record, event),
                    record.entity_title or names.plain(record.entity_code, moment),
                    topic or names.plain(record.node_id, moment),
                    record.created_by,
                    event.actor,
                    event.reason,
                    _manner(event),
                    ", ".join(seats[event.request_code]),
                    record.entity_code,
                    record.node_id,
                    record.axis_id,
                    event.request_code,
                    event.position,
                )
            )
        return lines


def _pages(rows: QuerySet[Any], order: tuple[str, ...]) -> Iterator[list[Any]]:
    key = None
    while page := list(seek(rows, order, key)[: exports.CHUNK]):
        yield page
        key = tuple(getattr(page[-1], name) for name in order)


def _seats(request_codes: set[str | None]) -> dict[str | None, list[str]]:
    found = defaultdict(list)
    votes = Vote.objects.filter(request__code__in=request_codes - {None}).order_by("pk")
    for code, seat in votes.values_list("request__code", "approver"):
        found[code].append(seat)
    return found


def _decision(record: Any, event: Event) -> str:
    if record.status == "retracted":
        return _("Retracted") if record.zone == "approved" else _("Rejected")
    if record.zone != "approved":
        return _("Returned to the queue")
    return actions.name_of(event.action) if event.action == "assignment.confirm" else _("Approved")


def _manner(event: Event) -> str:
    details = event.details if isinstance(event.details, dict) else {}
    modes = {"single": _("One at a time"), "sheet": _("On a sheet"), "batch": _("In a batch")}
    mode = None if event.action in RETURNING else modes.get(str(details.get("mode")))
    manner = mode or actions.name_of(event.action)
    if details.get("override"):
        return _("%(manner)s, overriding the confidence threshold") % {"manner": manner}
    return manner
