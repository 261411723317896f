"""Reads the ledger once, a few entries at a time, and notes what does not hold."""

from collections.abc import Callable, Iterable, Iterator

from governance.audit.ledger import contents, digests
from governance.audit.ledger.problems import Kind, Problem
from governance.audit.models import Event, Seal
from governance.audit.records import HostAttribution, history_of
from governance.core import sql
from governance.core.actors import Channel

CHUNK = 500
LOWEST_ID = -(2**63)
MOST_PROBLEMS = 20
SEALS = "audit_seal"
INHERITED = "setup.inherit"


class Walk:
    """`sought` are heads that must be in the chain, each with the problem to report if it is not.

    With `after`, that seal and all before it are taken as sound.
    """

    def __init__(self, sought: Iterable[tuple[str, Kind]], after: Seal | None = None) -> None:
        self.after = after
        self.skipped, self.head = (after.position, after.hash) if after else (0, digests.GENESIS)
        self.entries = self.position = self.skipped
        self.sought = {head: kind for head, kind in sought if head and head not in (digests.GENESIS, self.head)}
        self.problems: list[Problem] = []

    def run(self, progress: Callable[[int], None]) -> None:
        altered = list(_altered_tables())
        tables = [table for table in digests.sealed_tables() if table not in altered]
        if not {SEALS, digests.EVENTS, "audit_historicalrequest"}.intersection(altered):
            for seals in _chunks(self.after):
                self._check(seals, tables)
                progress(self.entries)
            self._note(_strays(tables, self.after))
            self.problems += [Problem(kind, what=head) for head, kind in self.sought.items()]
        self.problems += [Problem(Kind.TABLE_ALTERED, what=table) for table in altered]

    def _check(self, seals: list[Seal], tables: list[str]) -> None:
        found: list[Problem] = []
        sound = []
        for seal in seals:
            # Past the limit the walk goes on only to reach the head.
            if len(self.problems) + len(found) < MOST_PROBLEMS and (misplaced := self._misplaced(seal)):
                found.append(misplaced)
            link = digests.link(seal.previous, seal.event_id, seal.covers)
            if link == seal.hash and contents.is_readable(seal.covers):
                sound.append(seal)
                self.sought.pop(link, None)
            else:
                found.append(Problem(Kind.SEAL_EDITED, seal.position, seal.event_id))
            self.entries, self.position, self.head = self.entries + 1, seal.position, seal.hash
        if len(self.problems) < MOST_PROBLEMS:
            self._note(sorted([*found, *contents.compare(sound, tables)], key=lambda problem: problem.position or 0))

    def _misplaced(self, seal: Seal) -> Problem | None:
        if (seal.position, seal.previous) == (self.position + 1, self.head):
            return None
        if seal.position > self.position + 1 and seal.previous != self.head:
            moved = Seal.objects.filter(previous=self.head).first()
            if moved is None:
                return Problem(Kind.REMOVED, self.position + 1)
            return Problem(Kind.REORDERED, self.position + 1, moved.event_id)
        linked = seal.previous == digests.GENESIS or Seal.objects.filter(hash=seal.previous).exists()
        return Problem(Kind.REORDERED if linked else Kind.UNLINKED, seal.position, seal.event_id)

    def _note(self, problems: Iterable[Problem]) -> None:
        self.problems = [*self.problems, *problems][:MOST_PROBLEMS]


def _chunks(after: Seal | None) -> Iterator[list[Seal]]:
    rest = Seal.objects.order_by("position")
    if after:
        rest = rest.filter(position__gt=after.position)
    while seals := list(rest[:CHUNK]):
        yield seals
        rest = Seal.objects.order_by("position").filter(position__gt=seals[-1].position)


def _altered_tables() -> Iterator[str]:
    plain = {row["name"]: set(row["columns"]) for row in sql.rows(sql.load("audit/ledger/plain_tables"))}
    for table, model in {SEALS: Seal, **digests.sealed_tables()}.items():
        if not plain.get(table, set()).issuperset(field.column for field in model._meta.concrete_fields):
            yield table


def _strays(tables: list[str], after: Seal | None) -> Iterator[Problem]:
    """What claims to be the console's work, and is in no seal. Cutting off the ledger's tail leaves these."""
    first_event, first_request = _first_ids(after)
    unsealed = Event.objects.filter(seal=None, pk__gte=first_event)
    unsealed = unsealed.exclude(channel=Channel.SQL, action__startswith="sql.")
    for event in unsealed.order_by("pk").values_list("pk", flat=True)[:MOST_PROBLEMS]:
        yield Problem(Kind.UNSEALED, event=event)
    for table in tables:
        if table != digests.EVENTS:
            statement = sql.load("audit/ledger/stray_history", table=sql.identifier("governance", table))
            triggered = not issubclass(digests.sealed_tables()[table], HostAttribution)
            for event in sql.column(statement, {"triggered": triggered, "first": first_event, "most": MOST_PROBLEMS}):
                yield Problem(Kind.STRAY_HISTORY, event=event, what=table)
    params = {"inherited": _inherited_ids(), "first": first_request, "most": MOST_PROBLEMS}
    for code in sql.column(sql.load("audit/ledger/stray_requests"), params):
        yield Problem(Kind.STRAY_REQUEST, what=code)


def _first_ids(after: Seal | None) -> tuple[int, int]:
    """Where to start looking among entries and among requests. A forgery under an older id waits for a full check."""
    if after is None:
        return LOWEST_ID, LOWEST_ID
    filed = history_of("host.request").objects.filter(history_event_id__lte=after.event_id, history_type="+")
    request = filed.order_by("-history_event_id", "-history_id").values_list("id", flat=True).first()
    return after.event_id, LOWEST_ID if request is None else request


def _inherited_ids() -> str:
    """The requests that the first setup found, as a multirange. Its entry is sealed, so an edit of the list shows."""
    entries = Event.objects.filter(action=INHERITED, seal__isnull=False).order_by("seal__position")
    ids = entries.values_list("details__request_ids", flat=True).first()
    return ids if isinstance(ids, str) and sql.value("SELECT pg_input_is_valid(%s, 'int8multirange')", [ids]) else "{}"
