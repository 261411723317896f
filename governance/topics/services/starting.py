"""Saves a draft axis with a facet of its own, and asks the council for it and its first topics at once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council import services as council
from governance.files import BadFile, FileReport, ReadOptions
from governance.registry import services as registry
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.registry.services.locking import lock_registry
from governance.registry.versions import version_of
from governance.topics.changes import StartAxis
from governance.topics.drafts import Draft, distinct
from governance.topics.selectors import duplicates, new_axis, placement
from governance.topics.selectors.new_axis import Answers, NewAxis
from governance.topics.services import payloads
from governance.topics.services.importing import Imported, read_and_propose
from governance.topics.services.proposals import Outcome, ProposalResult
from governance.topics.vocabularies import read_vocabulary


def start_axis(
    *,
    actor: Actor,
    answers: Answers,
    stream: IO[bytes],
    name: str,
    read_options: ReadOptions | None = None,
    report: FileReport | None = None,
    reason: str = "",
    deep_as_links: bool = False,
    dry_run: bool = False,
) -> tuple[Axis, Imported]:
    """`stream` holds the topics, in any form that can be imported. All is saved and filed, or nothing."""
    require(actor, Capability.ADMINISTER)
    plan, options = new_axis.planned(answers), read_options or ReadOptions()
    if not options.prefix and _has_no_codes(stream, name, options):
        # Names such as "Other" recur from axis to axis, and a topic's code is unique among them all.
        options = replace(options, prefix=f"{plan.stem}-")
    imported = read_and_propose(
        plan.axis,
        partial(_propose, actor, answers, plan.axis.pk),
        stream=stream,
        name=name,
        options=options,
        report=report,
        reason=reason.strip() or f"A new axis: {plan.axis}.",
        deep_as_links=deep_as_links,
        dry_run=dry_run,
    )
    return plan.axis, imported


def _has_no_codes(stream: IO[bytes], name: str, options: ReadOptions) -> bool:
    try:
        read = read_vocabulary(stream, name=name, options=options)
    except BadFile:
        return False  # The second reading reports it.
    return len(read.made_codes) == len(read.drafts)


@service
def _propose(
    actor: Actor,
    answers: Answers,
    axis_code: str,
    *,
    drafts: Iterable[Draft],
    reason: str,
    source: str,
    file_report: Mapping[str, Any] | None,
    dry_run: bool,
) -> ProposalResult:
    if not dry_run:
        lock_registry()
    plan, topics = new_axis.planned(answers), list(distinct(drafts).values())
    if plan.axis.pk != axis_code:
        raise Refusal(
            _("Another axis has just taken the code %(axis)s. Check the preview again.") % {"axis": axis_code}
        )
    placement.place_drafts(plan.axis, topics, placement.tree_with_proposals(plan.axis), now=True)
    outcomes = {topic.code: Outcome.PROPOSED for topic in topics}
    alike = duplicates.find(axis_code, topics)
    if dry_run:
        return ProposalResult(outcomes, {}, duplicates=alike)
    _save_draft(actor, plan, reason)
    payload = payloads.with_lists(
        {"axis_code": axis_code, "source": source, **({"file": file_report} if file_report else {})},
        nodes=[topic.as_json() for topic in topics],
        duplicates=alike,
    )
    motion = council.propose(actor=actor, kind=StartAxis.kind, payload=payload, reason=reason)
    return ProposalResult(outcomes, {}, motion.request.code, alike)


def _save_draft(actor: Actor, plan: NewAxis, reason: str) -> None:
    common: dict[str, Any] = {"actor": actor, "code": plan.axis.pk, "reason": reason}
    if earlier := Axis.objects.filter(pk=plan.axis.pk).first():
        registry.edit_axis(**common, version=version_of(earlier), values=plan.values, new_facet=plan.new_facet)
    else:
        registry.create_axis(**common, values=plan.values, new_facet=plan.new_facet)
    if plan.axis.lifecycle_status == Lifecycle.BIRTH:
        registry.register_axis(**common)
