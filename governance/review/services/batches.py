"""A batch is frozen when it is previewed, and then commits whole or not at all."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.review import limits, services
from governance.review.models import Assignment, Batch, Sample
from governance.review.selectors import batch_outlook, batch_plan, sample_results
from governance.review.selectors.assessment import Decision
from governance.review.services.promotion import Outcome

KEPT_FOR = timedelta(days=1)
EXAMPLES = 5


class Outdated(Stale):
    """The preview no longer says what would happen. `refresh` makes a new one."""


def selection(rows: QuerySet[Assignment]) -> list[UUID]:
    """The ids of all these rows, or a refusal if they are too many for one batch."""
    ids = list(rows.order_by().values_list("pk", flat=True)[: limits.LARGEST_BATCH + 1])
    limits.check_batch_size(len(ids))
    return ids


@service
def preview(*, actor: User, decision: str, ids: Sequence[UUID], basis: Mapping[str, Any] | None = None) -> Batch:
    """Freezes the rows that can be decided, and notes why the others are left out. It decides nothing.

    The batch's page is `admin:review_batch`. `basis` is kept in the request that the commit files.
    """
    require(actor, Capability.DECIDE)
    ids = list(dict.fromkeys(ids))
    if not ids:
        raise Refusal(_("No row was chosen."))
    limits.check_batch_size(len(ids))
    ready, left_out, effects = batch_plan.plan(actor, Decision(decision), ids)
    counts = Counter(str(row.blocker) for row in left_out)
    examples = {why: [str(row.id) for row in left_out if row.blocker == why][:EXAMPLES] for why in counts}
    Batch.objects.filter(reviewer_id=actor.pk, created_at__lt=timezone.now() - KEPT_FOR).delete()
    keys = [row.id for row in ready]
    basis = _restated(basis or {}, keys)
    needs_outlook = decision == Decision.APPROVE and keys and "sample" not in basis
    return Batch.objects.create(
        reviewer_id=actor.pk,
        decision=decision,
        selected=ids,
        ids=keys,
        revisions=[row.revision for row in ready],
        fingerprints=[row.fingerprint for row in ready],
        summary={
            "effects": effects,
            "left_out": [{"why": why, "count": n, "examples": examples[why]} for why, n in counts.most_common()],
            "topics": sql.rows(sql.load("review/batch_topics"), [sql.array(keys)]),
            "topic_fingerprints": batch_plan.topic_fingerprints(keys),
            "basis": basis,
            "outlook": batch_outlook.outlook(keys) if needs_outlook else None,
        },
    )


def refresh(*, actor: User, batch: Batch) -> Batch:
    return preview(actor=actor, decision=batch.decision, ids=batch.selected, basis=batch.summary["basis"])


@service
def commit(*, actor: User, batch_id: UUID, reason: str = "") -> Outcome:
    """Decides exactly the previewed rows. Raises `Outdated` if any of them, or the effect, has changed."""
    require(actor, Capability.DECIDE)
    batch = Batch.objects.select_for_update().defer("selected").filter(pk=batch_id, reviewer_id=actor.pk).first()
    if batch is None:
        raise Refusal(_("This preview has expired, or is someone else's. Choose the rows again."))
    if batch.committed_at:
        raise Refusal(_("This batch has already been carried out."))
    decision = Decision(batch.decision)
    seen: dict[str, Any] = {
        "revisions": dict(zip(batch.ids, batch.revisions, strict=True)),
        # A preview that an earlier release made has no fingerprints.
        "fingerprints": dict(zip(batch.ids, batch.fingerprints, strict=False)),
        "topic_fingerprints": batch.summary.get("topic_fingerprints"),
    }
    basis, outlook = batch.summary["basis"], batch.summary.get("outlook")
    if outlook and outlook["doubts"] and not reason.strip():
        raise Refusal(_("Give a reason for approving these unseen, or review them first."), field="reason")
    outdated = Outdated(_("Something changed since the preview, so nothing was decided. This is a new preview."))
    try:
        if _restated(basis, batch.ids) != basis or (outlook and batch_outlook.has_new_doubts(outlook, batch.ids)):
            raise outdated
        outcome = services.decide(
            actor=actor,
            decision=decision,
            ids=batch.ids,
            reason=reason,
            as_batch=True,
            basis=(basis | {"outlook": outlook}) if outlook else basis,
            **seen,
        )
    except Refusal:
        _ready, left_out, _effects = batch_plan.plan(actor, decision, batch.ids, **seen)
        if left_out:
            raise outdated from None
        raise
    # Raising undoes the decision. So the preview is held against what happened, and no row is checked twice.
    if any(getattr(outcome, effect) != count for effect, count in batch.summary["effects"].items()):
        raise outdated
    Batch.objects.filter(pk=batch.pk).update(
        committed_at=timezone.now(), selected=[], ids=[], revisions=[], fingerprints=[]
    )
    if "sample" in basis:
        # The batch has decided the candidates that a sequential sample would have drawn next.
        used = Sample.objects.filter(pk=basis["sample"]["id"], tuned_for__isnull=False, stopped_at=None)
        used.update(size=basis["sample"]["size"], stopped_at=Now())
    return outcome


def _restated(basis: Mapping[str, Any], ids: Sequence[UUID]) -> dict[str, Any]:
    """The basis as it stands now for these rows. It refuses if a sample no longer justifies them."""
    if "sample" in basis:
        return {**basis, "sample": sample_results.basis(basis["sample"], ids)}
    return dict(basis)
