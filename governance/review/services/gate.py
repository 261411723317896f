"""The input gate. Every proposal passes it, whether from a file, the API or a form."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple
from uuid import UUID

import orjson
from django.db import IntegrityError, connection
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor, Agent, proposer_id_of, user_id_of
from governance.core.errors import Refusal, Stale
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import giving_way, read_and_let_go, service_once
from governance.files.problems import Problem, excerpt
from governance.host.models import Node
from governance.host.selectors import nodes
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis, CoverageRule, ReturnsWhen
from governance.registry.selectors.lookup import find_axis
from governance.review.models.assignment import LONGEST_TITLE

MOST_PROBLEMS = 10_000
MOST_WARNINGS = 20
# How often to classify again because someone who took no turn proposed one of the same pairs.
OVERTAKINGS = 2
# As in the host's birth registry. It also keeps a key within what an index can hold.
LONGEST_CODE = 255


class Proposal(NamedTuple):
    """`line` numbers the proposal within its file or batch. `evidence` and `provenance` are JSON values.

    With no `entity_collection`, the entity's birth gives it. `version` settles which of several lines
    for one entity and topic is taken, as when an export holds a row's earlier revisions. `fingerprint`
    names the entity's text that the proposal was made from; with none, it is the text at this moment.
    """

    line: int
    entity_collection: str | None
    entity_code: str
    node_ref: str
    created_by: str
    assigned_by: str
    match_score: Decimal | float | None = None
    confidence: Decimal | float | None = None
    rule_ref: int | None = None
    entity_kind: str | None = None
    entity_uuid: UUID | None = None
    evidence: Any = None
    provenance: Any = None
    version: int | None = None
    fingerprint: str | None = None


class BadProposals(Refusal):
    """Holds the first problems, of `total`."""

    def __init__(self, problems: list[Problem], total: int) -> None:
        super().__init__(problems[0].cause, field=problems[0].column)
        self.problems, self.total = problems, total


class _Overtaken(Stale):
    pass


@dataclass(frozen=True)
class Submission:
    """Each proposal counts in one of the first four. The next three say more about some of them.

    `supported` counts the unchanged ones that were kept as support for another proposer's candidate.
    `warnings` say why candidates that were taken cannot be approved as things stand.
    """

    added: int = 0
    quarantined: int = 0
    superseded: int = 0
    unchanged: int = 0
    resubmitted: int = 0
    already_approved: int = 0
    supported: int = 0
    warnings: list[str] = field(default_factory=list)


@service_once
def submit(
    *,
    actor: Actor,
    axis_code: str,
    proposals: Iterable[Proposal],
    dry_run: bool = False,
    action: str = "assignment.propose",
    source: str = "",
    reason: str = "",
    before_write: Callable[[], None] | None = None,
    takes_turn: bool = True,
    sources_support: bool = False,
) -> Submission:
    """Takes all the proposals or none. They stream; an error raised by the iterator undoes everything.

    `before_write` may raise once the gate has found no problem, so that a caller can report its own with the gate's.
    A caller that has called `lock_entity` need not take a turn. With `sources_support`, a pair that comes again
    from another source is support, as if from another proposer: a file may hold the output of several models.
    """
    require(actor, Capability.PROPOSE)
    read_and_let_go(partial(reviewed_axis, axis_code))
    _stage(proposals)

    def take() -> Submission:
        sql.execute(sql.load("review/gate/collections"))
        if sources_support:
            sql.execute(sql.load("review/gate/sources"), {"longest": LONGEST_CODE})
        if not dry_run:
            if takes_turn:
                lock_gate(axis_code)
            sql.execute(sql.load("review/gate/lock"), {"axis": axis_code})
        axis = reviewed_axis(axis_code)
        params = _parameters(actor, axis)
        sql.execute(sql.load("review/gate/classify"), params)
        _refuse_problems(params)
        if before_write:
            before_write()
        counts = sql.rows(sql.load("review/gate/counts"))[0]
        unsound = counts.pop("unsound_support")
        written = counts["added"] + counts["quarantined"] + counts["superseded"] + counts["supported"]
        if written and not dry_run:
            known = {"axis_code": axis_code, "subject": source, "row_count": written, "details": counts}
            with recording(actor, action, reason=reason, **known):
                _write(params)
        warnings = _warnings(axis) if written else []
        if unsound:
            text = _("Left out, as another proposer has the candidate and the line would go to quarantine: %(count)d.")
            warnings.append(text % {"count": unsound})
        return Submission(**counts, warnings=warnings)

    for _attempt in range(OVERTAKINGS):
        with suppress(_Overtaken):
            return giving_way(take)
    return giving_way(take)


def outcomes(axis_code: str) -> list[dict[str, Any]]:
    """Each line's outcome, with its assignment as it now stands. Call it in the transaction that called `submit`."""
    return sql.rows(sql.load("review/gate/outcomes"), {"axis": axis_code})


def lock_gate(axis_code: str) -> None:
    """Proposals to one axis take turns. Decisions go on meanwhile."""
    locks.lock_axes([axis_code])
    locks.lock(Lock.GATE, axis_code)


def lock_entity(axis_code: str, entity_code: str) -> None:
    """For a person's proposal for one entity, which must not wait for a whole import to end."""
    locks.lock_axes([axis_code])
    locks.lock_entities([entity_code])


def reviewed_axis(code: str) -> Axis:
    axis = find_axis(code)
    if not axis.is_reviewed:
        raise Refusal(
            _("Axis %(axis)s takes no candidates, because people do not review it (%(kind)s).")
            % {"axis": code, "kind": axis.axis_kind},
            field="axis",
        )
    if axis.lifecycle_status == Lifecycle.RETIRE:
        raise Refusal(_("Axis %(axis)s is retired.") % {"axis": code}, field="axis")
    return axis


def _parameters(actor: Actor, axis: Axis) -> dict[str, Any]:
    rule = CoverageRule.objects.filter(pk=axis.coverage_rule_ref)
    return {
        "axis": axis.pk,
        "facet": axis.facet_code,
        "title": LONGEST_TITLE,
        "user": proposer_id_of(actor),
        "by_person": user_id_of(actor) is not None,
        "shares_name": isinstance(actor, Agent) and actor.shares_name,
        "waits_for_text": rule.filter(returns_when=ReturnsWhen.TEXT).exists(),
    }


def _stage(proposals: Iterable[Proposal]) -> None:
    sql.execute(sql.load("review/gate/stage"))
    with connection.cursor() as cursor, cursor.copy("COPY pg_temp.gate_input FROM STDIN") as copy:
        for *plain, evidence, provenance, version, fingerprint in proposals:
            copy.write_row((*plain, _json(evidence), _json(provenance), version, fingerprint))


def _write(params: dict[str, Any]) -> None:
    try:
        sql.execute(sql.load("review/gate/write"), params)
    except IntegrityError as error:
        # A role that inserts directly takes no turn at the gate, and nor does a reviewer.
        if "uq_axis_assignment_active" not in str(error):
            raise
        raise _Overtaken(
            _("Another program proposed one of these meanwhile. Nothing was changed; try again.")
        ) from error


def _warnings(axis: Axis) -> list[str]:
    found = []
    if axis.lifecycle_status != Lifecycle.ACTIVE:
        text = _("Axis %(axis)s is not active, so its candidates cannot be approved. The council can activate it.")
        found.append(text % {"axis": axis.pk})
    for node in Node.objects.raw(sql.load("review/gate/deprecated"), [MOST_WARNINGS]):
        if into := nodes.successor(node):
            text = _("Topic %(topic)s was merged into %(into)s, so its candidates cannot be approved. Use %(into)s.")
        else:
            text = _("Topic %(topic)s is deprecated, so its candidates cannot be approved.")
        found.append(text % {"topic": node.code, "into": into and into.code})
    return found


def _json(value: Any) -> str | None:
    return None if value is None else orjson.dumps(value, default=float).decode()


def _refuse_problems(params: dict[str, Any]) -> None:
    causes = {
        "unknown_node": _("There is no topic %(value)s."),
        "foreign_node": _("Topic %(value)s belongs to another axis."),
        "unknown_rule": _("There is no label rule %(value)s."),
        "too_long": _("“%(value)s” is longer than %(longest)d characters."),
        "conflict": _("Line %(value)s proposes the same entity and topic with other values."),
    }
    if found := sql.rows(sql.load("review/gate/problems"), params | {"most": MOST_PROBLEMS, "longest": LONGEST_CODE}):
        problems = [
            Problem(
                row["line"],
                row["field"],
                causes[row["cause"]] % {"value": excerpt(row["value"]), "longest": LONGEST_CODE},
            )
            for row in found
        ]
        raise BadProposals(problems, found[0]["total"])
