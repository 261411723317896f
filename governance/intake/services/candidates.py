"""Imports a file of candidates through the input gate."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import IO

from django.utils.translation import gettext as _

from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.text import made_storable
from governance.core.transactions import read_and_let_go, service_once
from governance.files import BadFile, FileReport, Problems, ReadOptions, Record, cells, read_file
from governance.files.problems import excerpt
from governance.host.models import Birth
from governance.intake import layouts
from governance.intake.guesses import sparing_guesses
from governance.intake.proposals import Converter, FileSettings
from governance.intake.reading import Preview, Progress, with_progress
from governance.intake.selectors import tag_matching
from governance.intake.selectors.topic_matching import TopicIndex
from governance.intake.services.entities import RESERVED
from governance.intake.unmatched import Names
from governance.registry.models import Axis
from governance.review.services import gate
from governance.topics.drafts import BadTopics
from governance.topics.services import propose_topics
from governance.uploads.problems import AllProblems, EnoughProblems

# How many rows settle whether the prefix belongs before the entities' codes.
PREFIX_SAMPLE = 500


@dataclass(frozen=True)
class Imported(gate.Submission):
    """`below_minimum` and `waiting_for_topics` count the labels that were left out."""

    dry_run: bool = False
    ignored_columns: list[str] = field(default_factory=list)
    below_minimum: int = 0
    topics_proposed: int = 0
    topics_request: str | None = None
    waiting_for_topics: int = 0


@sparing_guesses(layouts.CANDIDATES, layouts.OWN_CANDIDATE_HEADERS)
@service_once
def import_candidates(
    *,
    actor: Actor,
    stream: IO[bytes],
    name: str,
    axis_code: str,
    dry_run: bool = False,
    read_options: ReadOptions | None = None,
    report: FileReport | None = None,
    source: str = "",
    min_confidence: Decimal | None = None,
    propose_unknown: bool = False,
    make_ids: bool = False,
    preview: Preview | None = None,
    progress: Progress | None = None,
) -> Imported:
    """Takes the whole file or nothing. `BadFile` lists the bad rows, whichever step found them."""
    require(actor, Capability.PROPOSE)
    if min_confidence is not None and not (min_confidence.is_finite() and 0 <= min_confidence <= 1):
        raise Refusal(_("The least confidence must be from 0 to 1."), field="min_confidence")
    axis = read_and_let_go(lambda: gate.reviewed_axis(axis_code))
    options, report = read_options or ReadOptions(), report or FileReport()
    shown, dry_run, name = preview or Preview(), dry_run or preview is not None, excerpt(name, 200)
    layout = layouts.CANDIDATES_WITHOUT_IDS if make_ids else layouts.CANDIDATES

    def records(problems: Problems) -> Iterator[Record]:
        found = read_file(stream, name=name, layout=layout, options=options, report=report, problems=problems)
        return with_progress(shown.within_limit(found), progress)

    settings = FileSettings(
        axis.pk, name_of(actor), name, made_storable(source).strip(), min_confidence, options.prefix, make_ids
    )
    if options.prefix and not make_ids and not _entities_have_prefix(records, options.prefix):
        settings = replace(settings, entity_prefix="")
        report.note(_("The prefix was put before the topics' codes only, since the entities are known without it."))

    def converter(problems: Problems) -> Converter:
        return Converter(settings, read_and_let_go(lambda: TopicIndex(axis, options.prefix)), report, problems)

    unknown: list[Names] = []
    filed: dict[str, object] = {}
    if propose_unknown:
        trial = converter(AllProblems(name, shown.limit))
        deque(trial.proposals(records(trial.problems)), maxlen=0)
        unknown = trial.unmatched.unknown()
        filed = _propose_topics(actor, axis, unknown, options.prefix, name, report, dry_run)

    problems = AllProblems(name, shown.limit)
    rows = converter(problems)
    waiting = 0

    def refuse_problems() -> None:
        nonlocal waiting
        if propose_unknown:
            waiting += rows.unmatched.excuse(unknown if dry_run else [])
        shown.unknown_topics = len(rows.unmatched.unknown())
        rows.unmatched.add_to(problems)
        if shown.unknown_topics and preview is None:
            report.note(_("To propose the unknown topics to the council, give --propose-unknown."))
        problems.raise_if_any()

    try:
        done = gate.submit(
            actor=actor,
            axis_code=axis.pk,
            proposals=shown.keeping_first(rows.proposals(records(problems))),
            dry_run=dry_run,
            action="assignment.import",
            source=name,
            before_write=refuse_problems,
            sources_support=True,
        )
    except gate.BadProposals as refusal:
        problems.extend(refusal.problems, total=refusal.total)
        refuse_problems()
        raise
    left_out = {"below_minimum": rows.below_minimum, "waiting_for_topics": waiting}
    return Imported(**vars(done), **left_out, **filed, dry_run=dry_run, ignored_columns=report.unread)  # type: ignore[arg-type]


def _entities_have_prefix(records: Callable[[Problems], Iterator[Record]], prefix: str) -> bool:
    """A prefix was given to one of two lists that collided, and the file's first rows tell which."""
    codes = set()
    with suppress(BadFile, EnoughProblems):
        for record in islice(records(AllProblems("", PREFIX_SAMPLE)), PREFIX_SAMPLE):
            with suppress(BadFile):
                codes.add(cells.text(record, "entity_code", required=True))
    born = Birth.objects.exclude(collection_name__in=RESERVED)
    with_prefix, without = (
        born.filter(entity_code__in=[prefix + code for code in codes]),
        born.filter(entity_code__in=codes),
    )
    return read_and_let_go(lambda: with_prefix.count() >= without.count())


def _propose_topics(
    actor: Actor, axis: Axis, unknown: list[Names], prefix: str, file_name: str, report: FileReport, dry_run: bool
) -> dict[str, object]:
    """Each label becomes a root topic under its most readable name. The council can place it."""
    names = [names[-1].removeprefix("__label__") for names in unknown]
    made = tag_matching.drafts_for(axis, prefix, names)
    drafts = {made[name].code: replace(made[name], name=name) for name in reversed(names) if name in made}
    if not drafts:
        return {}
    reason = f"The labels in {file_name} name these topics."
    try:
        filed = propose_topics(
            actor=actor,
            axis_code=axis.pk,
            drafts=reversed(drafts.values()),
            reason=reason,
            source=file_name,
            file_report=report.as_json(),
            dry_run=dry_run,
            by_machine=True,
        )
    except BadTopics as error:
        raise BadFile(error.problems, total=error.total, name=file_name) from None
    return {"topics_proposed": len(drafts), "topics_request": filed.request_code}
