"""Bounds how long a request waits for the database, and answers with the cause when that was not enough."""

import logging
from collections.abc import Callable
from itertools import chain, islice
from typing import Any

from django.conf import settings
from django.http import FileResponse, HttpRequest, HttpResponse, StreamingHttpResponse

from governance.accounts.views.failures import note_start, unavailable
from governance.core import failures
from governance.core.errors import Busy
from governance.core.patience import within

logger = logging.getLogger(__name__)
# The first may be only a header.
FIRST_CHUNKS = 2


class WaitingMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        note_start(request)
        with within(settings.CONSOLE_LOCK_WAIT_SECONDS, silence=settings.CONSOLE_SILENCE_SECONDS):
            response = self.get_response(request)
            if isinstance(response, StreamingHttpResponse) and not isinstance(response, FileResponse):
                return self._begun(request, response)
            return response

    def _begun(self, request: HttpRequest, response: Any) -> HttpResponse:
        """Reads the start of a download, while it is not too late to answer with an error instead."""
        chunks = response.streaming_content
        try:
            first = list(islice(chunks, FIRST_CHUNKS))
        except Exception as error:
            if answer := self.process_exception(request, error):
                return answer
            raise
        response.streaming_content = chain(first, chunks)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """What may be a fault in the console is left to Django, which logs its traceback."""
        if isinstance(error, Busy):
            return unavailable(request, str(error))
        if failures.may_be_our_fault(error):
            return None
        logger.warning("The database could not serve a request.", extra={"fields": failures.log_fields(error)})
        return unavailable(request, str(failures.explanation(error)))
