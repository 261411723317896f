"""Finds a token by its secret."""

import hashlib

from governance.api.models import Token


def find(secret: str) -> Token | None:
    return Token.objects.filter(digest=digest_of(secret)).first()


def digest_of(secret: str) -> str:
    """A secret has 336 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
