"""Imports a file of candidates through the input gate."""

from dataclasses import dataclass, field
from typing import IO

from governance.core.actors import Actor, name_of
from governance.files import read_records
from governance.files.problems import excerpt
from governance.intake.proposals import COLUMNS, REQUIRED, proposals
from governance.intake.reading import AllProblems, Progress, Watch
from governance.review.services import gate


@dataclass(frozen=True)
class Imported(gate.Submission):
    dry_run: bool = False
    ignored_columns: list[str] = field(default_factory=list)


def import_candidates(
    *,
    actor: Actor,
    stream: IO[bytes],
    name: str,
    axis_code: str,
    dry_run: bool = False,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Imported:
    """Takes the whole file or nothing. `BadFile` lists the bad rows, whichever step found them."""
    problems, watch = AllProblems(name), Watch(COLUMNS, progress)
    records = read_records(stream, name=name, columns=COLUMNS, required=REQUIRED, encoding=encoding, problems=problems)
    try:
        report = gate.submit(
            actor=actor,
            axis_code=axis_code,
            proposals=proposals(watch.over(records), axis_code=axis_code, proposer=name_of(actor), problems=problems),
            dry_run=dry_run,
            action="assignment.import",
            source=excerpt(name, 200),
            before_write=problems.raise_if_any,
        )
    except gate.BadProposals as refusal:
        problems.extend(refusal.problems, total=refusal.total)
        raise problems.error() from None
    return Imported(**vars(report), dry_run=dry_run, ignored_columns=watch.ignored)
