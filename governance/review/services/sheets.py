"""Decides a sheet: candidates of one topic, each of which the reviewer has seen and marked."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.review.limits import SHEET_SIZE
from governance.review.models import Act, Assignment
from governance.review.reasons import QUICK_REASONS
from governance.review.selectors.assessment import Decision, assess
from governance.review.services.acts import one_act
from governance.review.services.decisions import as_keys, decide


@dataclass(frozen=True)
class Mark:
    """`revision` and `fingerprint` are those that were shown. A rejection with no `reason` takes the default one."""

    id: UUID | str
    revision: int
    decision: str
    reason: str = ""
    fingerprint: str | None = None


@dataclass
class SheetOutcome:
    """`waiting` rows have this reviewer's vote, and need another's."""

    approved: int = 0
    rejected: int = 0
    waiting: int = 0
    request_codes: list[str] = field(default_factory=list)


@service
def commit(
    *, actor: User, marks: Sequence[Mark], override_reason: str = "", topic_fingerprint: str | None = None
) -> SheetOutcome:
    """Approves and rejects together, as one act that can be undone, or refuses and changes nothing.

    `override_reason` is recorded for the approvals below the threshold, which are refused without it.
    Rows with the same decision and reason share a request.
    """
    require(actor, Capability.DECIDE)
    by_key = _checked(marks)
    topic = _one_topic(list(by_key))
    # Taking every row's locks first keeps them in order, whichever group is decided first.
    verdicts = assess(reviewer=actor, decision=Decision.APPROVE, ids=list(by_key), override=True, deciding=True)
    below = {verdict.id for verdict in verdicts if verdict.below_threshold}
    groups: dict[tuple[Decision, str], list[UUID]] = defaultdict(list)
    for key, mark in by_key.items():
        if mark.decision == Decision.REJECT:
            groups[Decision.REJECT, mark.reason.strip() or str(QUICK_REASONS[0])].append(key)
        else:
            groups[Decision.APPROVE, override_reason if key in below else ""].append(key)
    result = SheetOutcome()
    with one_act(actor, Act.Kind.SHEET):
        for (decision, reason), keys in groups.items():
            outcome = decide(
                actor=actor,
                decision=decision,
                ids=keys,
                reason=reason,
                revisions={key: by_key[key].revision for key in keys},
                fingerprints={key: by_key[key].fingerprint for key in keys},
                topic_fingerprints={topic: topic_fingerprint} if topic_fingerprint else None,
                on_sheet=True,
            )
            if decision == Decision.APPROVE:
                result.approved += outcome.decided
            else:
                result.rejected += outcome.decided
            result.waiting += outcome.waiting
            result.request_codes += outcome.request_codes
    return result


def _checked(marks: Sequence[Mark]) -> dict[UUID, Mark]:
    if not marks:
        raise Refusal(_("No row is marked, so nothing was decided."))
    if len(marks) > SHEET_SIZE:
        raise Refusal(_("A sheet holds at most %(most)d rows.") % {"most": SHEET_SIZE})
    if any(mark.decision not in (Decision.APPROVE, Decision.REJECT) for mark in marks):
        raise Refusal(_("A sheet only approves and rejects."))
    keys = as_keys(mark.id for mark in marks)
    if len(keys) < len(marks):
        raise Refusal(_("A row is marked twice."))
    return dict(zip(keys, marks, strict=True))


def _one_topic(keys: list[UUID]) -> str:
    topics = set(Assignment.objects.filter(pk__in=keys).values_list("node_id", flat=True))
    if len(topics) > 1:
        raise Refusal(_("A sheet holds candidates of one topic."))
    return next(iter(topics), "")
