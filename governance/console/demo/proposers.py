"""Two small keyword matchers that stand in for agents. Their scores come from the text, so they make real mistakes."""

import csv
import random
import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import resources

from governance.review.services.gate import Proposal

# Each proposer's name, method, how much it overrates itself, and how many weak guesses it adds per note.
PROPOSERS = {
    "agent:keywords": ("keyword-match", 0.0, 0),
    "agent:explorer": ("loose-match", 0.2, 1),
}
WITHOUT_PROVENANCE_EVERY = 25


@dataclass(frozen=True)
class Note:
    id: uuid.UUID
    address: str
    title: str
    text: str
    topics: frozenset[str]

    @property
    def code(self) -> str:
        return f"information_unit::{self.id}"


def table(name: str) -> list[dict[str, str]]:
    with resources.files(__package__).joinpath(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def notes() -> list[Note]:
    """`topics` are model-labelled. The demo's reviewers decide by them."""
    parents = {topic["code"]: topic["parent_code"] for topic in table("topics.csv")}
    found = []
    for number, row in enumerate([*table("notes.csv"), *_reports()], 1):
        address = f"handbook.{number:03}"
        topics = {f"TOP-{name}" for name in row["topics"].split()}
        topics |= {parents[code] for code in topics if parents[code]}
        found.append(
            Note(uuid.uuid5(uuid.NAMESPACE_URL, address), address, row["title"], row["text"], frozenset(topics))
        )
    return found


def _reports() -> Iterator[dict[str, str]]:
    """The same routine reports about each system, so that some topics have several sheets of candidates."""
    chance, forms = random.Random(3), table("reports.csv")
    for system in table("systems.csv"):
        for form in forms:
            number = chance.randint(4, 45)
            yield {key: text.format(system=system["name"], number=number) for key, text in form.items()}


def proposals() -> Iterator[Proposal]:
    chance, topics, line = random.Random(1), table("topics.csv"), 0
    for note in notes():
        name = chance.choice(sorted(PROPOSERS))
        method, boast, guesses = PROPOSERS[name]
        hits = {topic["code"]: _hits(note, topic["keywords"]) for topic in topics}
        for code in [code for code in hits if hits[code]] + chance.sample([c for c in hits if not hits[c]], guesses):
            line += 1
            strength = sum(hits[code].values())
            provenance = {"source": "handbook-tagger", "source_authority": "model", "extraction_method": method}
            yield Proposal(
                line=line,
                entity_collection="information_unit",
                entity_code=note.code,
                node_ref=code,
                created_by=name,
                assigned_by="agent",
                match_score=round(strength / (strength + 4), 2),
                confidence=round(min(0.93, 1 - 0.62**strength + boast) + chance.uniform(0, 0.06), 2),
                evidence=[
                    {"kind": "keyword", "ref": word, "weight": round(weight / strength, 2)}
                    for word, weight in hits[code].items()
                ],
                provenance=provenance if line % WITHOUT_PROVENANCE_EVERY else None,
            )


def _hits(note: Note, keywords: str) -> dict[str, int]:
    """The words that start with a keyword. One in the title weighs double."""
    pattern = re.compile(rf"(?<!\w)(?:{keywords})\w*", re.IGNORECASE)
    found: dict[str, int] = {}
    for text, weight in ((note.title, 2), (note.text, 1)):
        for word in pattern.findall(text):
            found.setdefault(word.lower(), weight)
    return found
