"""A tagging agent that uses only the console's API. Its proposals are model-labelled.

    pip install ".[agent]"
    CONSOLE_URL=http://127.0.0.1:8000 CONSOLE_TOKEN=... python examples/tagging_agent.py AXIS COLLECTION

The token needs the scopes read, entities and candidates. The agent keeps no state: it learns from the console.
"""

import os
import re
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import requests

MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
FIRST_THRESHOLD = 0.35  # For a topic that has no decisions yet.
MOST_TOPICS = 3  # For each entity.
MOST_SENTENCES = 20

Json = dict[str, Any]
Scorer = Callable[[list[str]], list[list[float]]]


def call(method: str, path: str, **options: Any) -> Json:
    url = f"{os.environ['CONSOLE_URL'].rstrip('/')}/api/v1/{path}"
    headers = {"Authorization": f"Bearer {os.environ['CONSOLE_TOKEN']}"}
    for _attempt in range(5):
        reply = requests.request(method, url, headers=headers, timeout=60, **options)
        if reply.status_code not in (429, 503):
            break
        time.sleep(int(reply.headers.get("Retry-After", 5)))
    if not reply.ok:
        cause = reply.json()["detail"] if "json" in reply.headers.get("Content-Type", "") else reply.reason
        sys.exit(f"{method} {path} gave {reply.status_code}: {cause}")
    return reply.json()


def pages(path: str, **query: Any) -> Iterator[list[Json]]:
    while True:
        page = call("GET", path, params=query)
        yield page["items"]
        if not page["next"]:
            return
        query["after"] = page["next"]


def embedding_scorer(topic_texts: list[str]) -> Scorer:
    """Gives a function that scores each sentence against each topic, by the cosine of their embeddings."""
    from sentence_transformers import SentenceTransformer

    model = SentenceTransformer(MODEL)
    topics = model.encode(topic_texts)
    return lambda sentences: model.similarity(model.encode(sentences), topics).tolist()


def learn_thresholds(axis: str) -> dict[str, float]:
    """Prints the reviewers' reasons. For each topic, gives the cut that would have agreed with them most often."""
    decided = defaultdict(list)
    for state in ("approved", "rejected", "retracted"):
        for rows in pages("assignments", axis=axis, state=state, proposer=call("GET", "me")["agent_name"]):
            for row in rows:
                if row["match_score"] is not None:
                    decided[row["node_ref"]].append((row["match_score"], state == "approved"))
                if state != "approved":
                    print(f"{row['entity_code']} is not {row['node_ref']}: {row['reason']}")
    return {topic: best_cut(scores) for topic, scores in decided.items()}


def best_cut(scores: list[tuple[float, bool]]) -> float:
    cuts = sorted({FIRST_THRESHOLD, *(score + 0.0001 for score, approved in scores if not approved)})
    return min(cuts, key=lambda cut: sum((score >= cut) != approved for score, approved in scores))


def candidates_for(entity: Json, topics: list[Json], scorer: Scorer, thresholds: dict[str, float]) -> list[Json]:
    """Each topic is scored by the sentence that fits it best, which is also the evidence."""
    parts = re.split(r"(?<=[.!?])\s+|\n+", f"{entity['title']}\n{entity['text']}")
    if not (sentences := [part for part in parts if part.strip()][:MOST_SENTENCES]):
        return []
    by_topic = zip(*scorer(sentences), strict=True)
    best = [
        (*max(zip(row, sentences, strict=True)), topic["code"]) for row, topic in zip(by_topic, topics, strict=True)
    ]
    earlier = {row["node_ref"] for row in entity["assignments"]}
    return [
        {
            "entity_code": entity["entity_code"],
            "node_ref": code,
            "fingerprint": entity["fingerprint"],
            "match_score": round(score, 4),
            "confidence": round(min(score, 1), 4),
            "evidence": [{"kind": "sentence", "ref": sentence, "weight": round(score, 2)}],
            "provenance": {"source": "example tagger", "extraction_method": MODEL, "labelling": "model-labelled"},
        }
        for score, sentence, code in sorted(best, reverse=True)[:MOST_TOPICS]
        if code not in earlier and score >= thresholds.get(code, FIRST_THRESHOLD)
    ]


def meaning(topic: Json) -> str:
    return "; ".join(filter(None, [topic["name"], topic["name_en"], *topic["synonyms"], topic["description"]]))


def run(axis: str, collection: str, make_scorer: Callable[[list[str]], Scorer] = embedding_scorer) -> int:
    topics = [topic for page in pages("topics", axis=axis) for topic in page]
    if not topics:
        sys.exit(f"{axis} has no official topics yet.")
    thresholds, scorer, proposed = learn_thresholds(axis), make_scorer([meaning(topic) for topic in topics]), 0
    for entities in pages("entities", axis=axis, collection=collection, state="unlabelled"):
        if rows := [row for entity in entities for row in candidates_for(entity, topics, scorer, thresholds)]:
            proposed += call("POST", "candidates", json={"axis_code": axis, "candidates": rows})["added"]
    print(f"Proposed {proposed} candidates. Topics with decisions to learn from: {len(thresholds)}.")
    return proposed


if __name__ == "__main__":
    if len(sys.argv) != 3 or not {"CONSOLE_URL", "CONSOLE_TOKEN"} <= os.environ.keys():
        sys.exit(__doc__)
    run(sys.argv[1], sys.argv[2])
