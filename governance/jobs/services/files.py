"""Keeps files in the database, a megabyte to a row."""

from collections.abc import Iterable, Iterator
from functools import partial
from uuid import UUID

from django.db import transaction

from governance.core.actors import Actor, user_id_of
from governance.core.text import made_storable
from governance.jobs.models import Chunk, StoredFile
from governance.jobs.work import Work

CHUNK_BYTES = 2**20


@transaction.atomic
def save(
    chunks: Iterable[bytes], *, name: str, owner: Actor, content_type: str = "application/octet-stream"
) -> StoredFile:
    """The daily clean-up deletes it after `cleaning.FILE_DAYS`."""
    stored = StoredFile.objects.create(name=made_storable(name), content_type=content_type, owner_id=user_id_of(owner))
    for number, data in enumerate(_even_pieces(chunks)):
        Chunk.objects.create(file=stored, number=number, data=data)
        stored.size += len(data)
    stored.save(update_fields=["size"])
    return stored


def save_attachment(work: Work) -> StoredFile | None:
    if (made := work.attachment) is None:
        return None
    made.content.seek(0)
    chunks = iter(partial(made.content.read, CHUNK_BYTES), b"")
    return save(chunks, name=made.name, owner=work.actor, content_type=made.content_type)


def delete(keys: Iterable[UUID]) -> None:
    # Django would otherwise load each chunk before it deletes it.
    keys = list(keys)
    with transaction.atomic():
        Chunk.objects.filter(file__in=keys).only("pk").delete()
        StoredFile.objects.filter(pk__in=keys).delete()


def _even_pieces(chunks: Iterable[bytes]) -> Iterator[bytes]:
    held = bytearray()
    for chunk in chunks:
        held += chunk
        while len(held) >= CHUNK_BYTES:
            yield bytes(held[:CHUNK_BYTES])
            del held[:CHUNK_BYTES]
    if held:
        yield bytes(held)
