"""Seeded candidates, as a file for the console and as rows for COPY."""

import hashlib
import random
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

AXIS = "AX-TOPIC"
PASSWORD = "only for the benchmark"
COPY_COLUMNS = (
    "axis_code, entity_kind, entity_collection, entity_code, node_ref, match_score, confidence, evidence, provenance,"
    " assigned_by, created_by"
)


@dataclass(frozen=True)
class Size:
    scale: float

    def of(self, at_full_scale: int) -> int:
        return max(1, round(at_full_scale * self.scale))

    @property
    def births(self) -> int:
        return self.of(1_069_055)

    @property
    def labels(self) -> int:
        return self.of(787_723)

    @property
    def candidates(self) -> int:
        return self.of(1_000_000)

    @property
    def units(self) -> int:
        return min(3_200, self.candidates // 3)


def bulk_code(number: int) -> str:
    return f"bulk_{number % 140}::{number}"


def candidates(size: Size) -> Iterator[dict[str, Any]]:
    """Units, which have the most to show, get the highest confidences. Other entities get two topics each."""
    chance = random.Random(1)
    for number in range(1, size.candidates + 1):
        if number <= size.units:
            code = f"information_unit::{uuid.UUID(hashlib.md5(str(number).encode()).hexdigest())}"
        else:
            code = bulk_code((number + 1) // 2)
        proposer = f"agent:tagger-{chance.randrange(4)}"
        yield {
            "entity_collection": code.partition("::")[0],
            "entity_code": code,
            "node_ref": f"T-{1 + number % 2 + 2 * chance.randrange(65)}",
            "match_score": round(chance.random(), 4),
            "confidence": round(chance.uniform(0.98, 1) if number <= size.units else chance.uniform(0.1, 0.98), 4),
            "evidence": [
                {"kind": "keyword", "ref": f"word{chance.randrange(5000)}", "weight": round(chance.random(), 2)}
                for _ in range(3)
            ],
            "provenance": {
                "source": "title-classifier",
                "source_authority": "model",
                "extraction_method": "tfidf-logistic",
                "resolved_by": proposer,
                "ts": "2026-01-01T00:00:00Z",
            },
            "assigned_by": "agent",
            "created_by": proposer,
        }


def write_files(size: Size, json_lines: Path, copy_rows: Path) -> None:
    with json_lines.open("wb") as lines, copy_rows.open("w") as rows:
        for row in candidates(size):
            lines.write(orjson.dumps(row, option=orjson.OPT_APPEND_NEWLINE))
            cells = (
                orjson.dumps(cell).decode() if isinstance(cell, dict | list) else str(cell) for cell in row.values()
            )
            rows.write("\t".join((AXIS, "born_entity", *cells)) + "\n")
