"""Reads stored files, one chunk at a time."""

import itertools
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from governance.core.actors import Actor, user_id_of
from governance.core.errors import Refusal
from governance.jobs.models import Chunk, StoredFile


def find(key: object, owner: Actor) -> StoredFile | None:
    """`key` may be any text. Nobody finds another's file."""
    try:
        return StoredFile.objects.filter(pk=str(key), owner_id=user_id_of(owner)).first()
    except ValidationError:
        return None


def chunks(stored: StoredFile) -> Iterator[bytes]:
    """Raises if the file is deleted meanwhile, so that a part never passes for the whole."""
    left, numbers = stored.size, itertools.count()
    while left > 0:
        data = Chunk.objects.filter(file=stored, number=next(numbers)).values_list("data", flat=True).first()
        if data is None:
            raise Refusal(_("The file is no longer kept."))
        left -= len(data)
        yield bytes(data)


@contextmanager
def opened(stored: StoredFile) -> Iterator[IO[bytes]]:
    """A copy on this machine's disk, in which a reader can seek."""
    with tempfile.TemporaryFile() as copy:
        copy.writelines(chunks(stored))
        copy.seek(0)
        yield copy
