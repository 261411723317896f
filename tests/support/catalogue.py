"""An invented library catalogue: the stand-in host's topics and records, and a classifier's proposals for them."""

import json
import uuid

SUBJECTS = {
    "Trồng trọt": "Farming",
    "Đường sắt": "Railways",
    "Âm nhạc": "Music",
    "Thời tiết": "Weather",
    "Gốm sứ": "Pottery",
    "Hàng hải": "Seafaring",
    "Kiến trúc": "Architecture",
    "Dệt may": "Textiles",
    "Thiên văn": "Astronomy",
    "Ẩm thực": "Cookery",
}
ASPECTS = {"lịch sử": "history", "kỹ thuật": "technique", "giáo dục": "teaching"}
REGIONS = {"miền Bắc": "north", "miền Trung": "centre", "miền Nam": "south"}
RECORDS = 500


def topics():
    """130 rows of code, name, English name and parent, in three levels. A code looks like CAT-01, CAT-011, CAT-0111."""
    for number, (subject, subject_en) in enumerate(SUBJECTS.items(), 1):
        root = f"CAT-{number:02}"
        yield root, subject, subject_en, None
        for second, (aspect, aspect_en) in enumerate(ASPECTS.items(), 1):
            code, name, name_en = f"{root}{second}", f"{subject}: {aspect}", f"{subject_en}: {aspect_en}"
            yield code, name, name_en, root
            for third, (region, region_en) in enumerate(REGIONS.items(), 1):
                yield f"{code}{third}", f"{name}, {region}", f"{name_en}, {region_en}", code


def records():
    """Rows of id, address and title."""
    names = [name_en for _code, _name, name_en, _parent in topics()]
    for number in range(RECORDS):
        address = f"cat.doc.{number:05}"
        yield uuid.uuid5(uuid.NAMESPACE_OID, address), address, f"{names[number % len(names)]}, volume {number + 1}"


def candidates():
    """One proposal a record. Every fiftieth has no provenance, and confidence cycles from 0.05 to 0.95.

    So 490 are added and 10 quarantined. Of the 490, 150 have a confidence of 0.70 or more, and 50 of 0.90 or more.
    """
    nodes = list(topics())
    for number, (key, _address, _title) in enumerate(records()):
        code, _name, name_en, _parent = nodes[number % len(nodes)]
        yield {
            "entity_collection": "information_unit",
            "entity_code": f"information_unit::{key}",
            "node_ref": code,
            "match_score": 0.5,
            "confidence": (number % 10 * 10 + 5) / 100,
            "evidence": [{"kind": "keyword", "ref": name_en.partition(":")[0], "weight": 0.6}],
            "provenance": {"source": "title-classifier", "extraction_method": "keywords"} if number % 50 else None,
            "assigned_by": "agent",
            "created_by": "agent:indexer",
        }


def candidates_file(folder):
    path = folder / "candidates.jsonl"
    path.write_text("".join(json.dumps(row) + "\n" for row in candidates()), "utf-8")
    return path
