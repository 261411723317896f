"""Who a sign-in provider says that someone is, and what to call them."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User

from governance.core.lookups import same_name
from governance.core.text import fold
from governance.council.models import Seat

# Starts every key. An account from the first release has the bare subject in its place.
KEYED = "issuer+subject:"
LONGEST_STEM = 60


def key_of(issuer: str, subject: str) -> str:
    """A subject is unique only within its issuer. The pair is hashed, since it can outgrow the column."""
    return KEYED + hashlib.sha256(json.dumps([issuer.rstrip("/"), subject]).encode()).hexdigest()


def claims_of(account: SocialAccount) -> dict[str, Any]:
    """Those of its latest sign-in. The ID token's come last, since only it is bound to the issuer."""
    data = account.extra_data
    return {**data.get("userinfo", {}), **data.get("id_token", {})} or dict(data)


def unkeyed_account(issuer: str, claims: Mapping[str, Any]) -> SocialAccount | None:
    """The account that the first release made for this person.

    Its stored ID token says which issuer it came from. Where there is none, the e-mail address must agree.
    """
    account = SocialAccount.objects.filter(uid=str(claims["sub"])).exclude(uid__startswith=KEYED).first()
    stored = claims_of(account) if account else {}
    if "iss" in stored:
        return account if stored["iss"].rstrip("/") == issuer.rstrip("/") else None
    return account if stored.get("email") and stored["email"] == claims.get("email") else None


def free_username(claims: Mapping[str, Any]) -> str:
    return next(name for name in _usernames(claims) if not _is_taken(name))


def _usernames(claims: Mapping[str, Any]) -> Iterator[str]:
    """Google gives no `preferred_username`. Entra's is an address, and a guest's has #EXT# in it."""
    given = (str(claims.get(claim) or "") for claim in ("preferred_username", "upn", "email", "name"))
    stems = (_plain(re.split("[@#]", text)[0]) for text in given)
    stem = next(filter(None, stems), "user")
    yield stem
    yield from (f"{stem}{number}" for number in count(2))


def _plain(text: str) -> str:
    """Without accents, so that it can be typed anywhere: "Đức Nguyễn" gives "duc.nguyen"."""
    return ".".join(re.findall(r"[\w+-]+", fold(text)))[:LONGEST_STEM]


def _is_taken(name: str) -> bool:
    seats = Seat.objects.filter(same_name("name", name))
    return User.objects.filter(same_name("username", name)).exists() or seats.exists()
