"""Reads topics' source URIs, synonyms, further names and notes."""

from collections.abc import Iterable

from governance.host.models import TopicDetail


def of(codes: Iterable[str]) -> dict[str, TopicDetail]:
    """One query. A topic that has no details gets an empty record."""
    wanted = list(codes)
    stored = TopicDetail.objects.in_bulk(wanted)
    return {code: stored.get(code) or TopicDetail(code=code) for code in wanted}
