"""Reads topics from a file, and proposes them in one request."""

from collections.abc import Iterator
from itertools import islice
from pathlib import PurePath
from typing import IO

from governance.core.actors import Actor
from governance.core.roles import Capability, require
from governance.files import Problems, cells, read_records
from governance.files.problems import excerpt
from governance.topics.drafts import COLUMNS, LONGEST, BadTopics, Draft
from governance.topics.selectors import vocabulary
from governance.topics.services.proposals import MOST_TOPICS, ProposalResult, propose_topics

REQUIRED = ("code", "name")


def import_nodes(
    *,
    actor: Actor,
    axis_code: str,
    stream: IO[bytes],
    name: str,
    encoding: str | None = None,
    reason: str = "",
    dry_run: bool = False,
) -> ProposalResult:
    """Takes the whole file or none of it. `BadFile` lists what is wrong, by line."""
    require(actor, Capability.PROPOSE)
    vocabulary.open_axis(axis_code)
    source = excerpt(PurePath(name).name, 200)
    problems = Problems(source)
    drafts = list(islice(_drafts(stream, name, encoding, problems), MOST_TOPICS + 1))
    problems.raise_if_any()
    try:
        return propose_topics(
            actor=actor,
            axis_code=axis_code,
            drafts=drafts,
            reason=reason.strip() or f"Imported from {source}.",
            source=source,
            dry_run=dry_run,
        )
    except BadTopics as error:
        problems.extend(error.problems, total=error.total)
        raise problems.error() from None


def _drafts(stream: IO[bytes], name: str, encoding: str | None, problems: Problems) -> Iterator[Draft]:
    records = read_records(stream, name=name, columns=COLUMNS, required=REQUIRED, encoding=encoding, problems=problems)
    for record in records:
        with problems:
            texts = [
                cells.text(record, column, required=column in REQUIRED, max_length=LONGEST[column]) or ""
                for column in COLUMNS
            ]
            yield Draft(**dict(zip(COLUMNS, texts, strict=True)), line=record.line)
