"""Reads a vocabulary from a file, and asks the council to add its topics or to adopt it as a new edition."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath
from typing import IO, Any

from django.utils.translation import gettext as _

from governance.core.actors import Actor
from governance.core.roles import Capability, require
from governance.files import FileReport, Problem, ReadOptions
from governance.files.problems import excerpt, unreadable
from governance.host.selectors import catalog
from governance.registry.models import Axis
from governance.topics.drafts import BadTopics, CodeTaken, Draft, TooDeep
from governance.topics.selectors import edges, matching, placement, vocabulary
from governance.topics.services.editions import EditionResult, propose_edition
from governance.topics.services.proposals import Outcome, ProposalResult, propose_topics
from governance.topics.vocabularies import read_vocabulary
from governance.uploads.problems import AllProblems


@dataclass(frozen=True)
class Imported:
    """`drafts` are the file's topics as they will be stored."""

    drafts: list[Draft]
    result: ProposalResult | EditionResult

    @property
    def differing(self) -> list[str]:
        outcomes = self.result.outcomes if isinstance(self.result, ProposalResult) else {}
        return [code for code, outcome in outcomes.items() if outcome == Outcome.DIFFERS]

    def as_json(self) -> dict[str, Any]:
        return {
            "request": self.result.request_code,
            **self.result.counts,
            "topics": len(self.drafts),
            "roots": sum(not draft.parent_code for draft in self.drafts),
            "differing": self.differing,
            "duplicates": [duplicate._asdict() for duplicate in self.result.duplicates],
        }


def import_nodes(
    *,
    actor: Actor,
    axis_code: str,
    stream: IO[bytes],
    name: str,
    read_options: ReadOptions | None = None,
    report: FileReport | None = None,
    reason: str = "",
    edition: bool = False,
    deep_as_links: bool = False,
    dry_run: bool = False,
) -> Imported:
    """Takes the whole file or none of it. `BadFile` lists all that is wrong, by line."""
    require(actor, Capability.ADMINISTER if edition else Capability.PROPOSE)
    options = read_options or ReadOptions()
    propose: Callable[..., ProposalResult | EditionResult] = propose_topics
    if edition:
        propose = partial(propose_edition, prefix=options.prefix)
    return read_and_propose(
        vocabulary.open_axis(axis_code),
        partial(propose, actor=actor, axis_code=axis_code),
        stream=stream,
        name=name,
        options=options,
        report=report,
        reason=reason,
        edition=edition,
        deep_as_links=deep_as_links,
        dry_run=dry_run,
    )


def read_and_propose(
    axis: Axis,
    propose: Callable[..., ProposalResult | EditionResult],
    *,
    stream: IO[bytes],
    name: str,
    options: ReadOptions,
    report: FileReport | None,
    reason: str,
    edition: bool = False,
    deep_as_links: bool,
    dry_run: bool,
) -> Imported:
    """Gives `propose` the file's drafts, and traces its refusal to the file's lines. The axis need not be saved."""
    source = excerpt(PurePath(name).name, 200)
    problems = AllProblems(source)
    read = read_vocabulary(stream, name=name, options=options, report=report, problems=problems)
    drafts = matching.matched(axis, read, prefix=options.prefix, edition=edition, problems=problems)
    if not drafts:
        raise problems.error() if problems else unreadable(_("The file has no topics."))
    if deep_as_links:
        drafts = _within_depth(axis, drafts, read.report)
    # RDF has no lines, so a problem is traced to its topic by position.
    numbered = [draft if draft.line else replace(draft, line=-number) for number, draft in enumerate(drafts, 1)]
    try:
        result = propose(
            drafts=numbered,
            reason=reason.strip() or f"Imported from {source}.",
            source=source,
            file_report=read.report.as_json() if read.report.lines() else None,
            dry_run=dry_run or bool(problems),
        )
    except BadTopics as error:
        problems.extend(_explained(problem, drafts) for problem in error.every_problem)
        raise problems.error() from None
    problems.raise_if_any()
    return Imported(drafts, result)


def _within_depth(axis: Axis, drafts: list[Draft], report: FileReport) -> list[Draft]:
    catalog.require_table(edges.TABLE)
    drafts = placement.within_depth(axis, drafts)
    if lifted := sum(bool(draft.extras.linked_parent) for draft in drafts):
        cause = _(
            "Topics that are too deep for this database stand higher, with a link to their real parent: %(count)d."
        )
        report.note(cause % {"count": lifted})
    return drafts


def _explained(problem: Problem, drafts: Sequence[Draft]) -> Problem:
    cause, line = problem.cause, problem.line
    if isinstance(problem, CodeTaken):
        cause += " " + _("A prefix keeps this file's codes apart: give --prefix, or fill in “Prefix for codes”.")
    elif isinstance(problem, TooDeep):
        cause += " " + _("To keep such topics, give --deep-as-links, or tick “Keep deeper levels as links”.")
    if line and line < 0:
        draft = drafts[-line - 1]
        cause, line = f"{excerpt(draft.extras.uri or draft.code, 200)}: {cause}", None
    return Problem(line, problem.column, cause)
