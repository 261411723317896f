"""The types that request bodies are built from."""

from typing import Annotated, Any
from unicodedata import normalize

import orjson
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser
from pydantic import AfterValidator, BaseModel, ConfigDict, StringConstraints

from governance.audit.recording import LONGEST_REASON
from governance.files import BadCell
from governance.files.json_values import parse_json, too_deep
from governance.review.services.gate import LONGEST_CODE


class StrictParser(Parser):
    """Unlike the standard library, it refuses NaN and half characters, which PostgreSQL cannot store."""

    def parse_body(self, request: HttpRequest) -> Any:
        return orjson.loads(request.body.removeprefix(b"\xef\xbb\xbf"))


class Input(BaseModel):
    """An unknown field is an error, so that a misspelt one loses nothing and `zone` is never thought to count."""

    model_config = ConfigDict(extra="forbid")


def _text(value: str) -> str:
    if "\0" in value:
        raise ValueError(_("The text holds a NUL character."))
    return normalize("NFC", value)


def _json(value: Any) -> Any:
    """Cleaned as a file's JSON is, so that a proposal is the same one by either route."""
    try:
        return parse_json(orjson.dumps(value).decode(), 1)
    except orjson.JSONEncodeError:
        raise ValueError(too_deep()) from None
    except BadCell as error:
        raise ValueError(error.problem.cause) from None


Storable = AfterValidator(_text)
StorableJson = AfterValidator(_json)
Text = Annotated[str, Storable]
Code = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_CODE), Storable]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_REASON), Storable]


class Withdrawal(Input):
    reason: Annotated[str, StringConstraints(strip_whitespace=True, max_length=LONGEST_REASON), Storable] = ""
