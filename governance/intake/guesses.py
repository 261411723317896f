"""Keeps a guess at a column's meaning from refusing a file that was written with the console's own headers.

Such a file may carry any further columns. Its `score` may be a percentage, and its `model` an object.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.utils.translation import gettext as _

from governance.files import BadFile, FileReport, Layout, ReadOptions
from governance.files.columns import header_key
from governance.files.problems import excerpt
from governance.intake.reading import Preview
from governance.uploads.problems import EnoughProblems

P = ParamSpec("P")
T = TypeVar("T")


def sparing_guesses(layout: Layout, own_headers: Collection[str]) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Decorates an importing service. If it refuses such a file, it runs again with guessed columns left unread."""
    own = set(map(header_key, own_headers))

    def guessed(report: FileReport, options: ReadOptions) -> dict[str, str]:
        chosen = {
            header_key(header)
            for headers in options.columns.values()
            for header in ([headers] if isinstance(headers, str) else headers)
        }
        sure = {
            header: name
            for header, name in report.mapping.items()
            if header_key(header) in own | chosen or (layout.other and layout.other(header))
        }
        if not all(name in sure.values() for name in layout.required):
            return {}
        # A row that has a required field only under a guessed header would be refused without it too.
        optional = {header: name for header, name in report.mapping.items() if name not in layout.required}
        return {header: name for header, name in optional.items() if header not in sure}

    def decorate(importer: Callable[P, T]) -> Callable[P, T]:
        @wraps(importer)
        def run(*args: P.args, **kwargs: P.kwargs) -> T:
            given: dict[str, Any] = kwargs
            options, report = given.get("read_options") or ReadOptions(), given.get("report") or FileReport()

            def attempt(dropped: dict[str, str], into: FileReport) -> T:
                given.update(read_options=replace(options, skipped=[*options.skipped, *dropped]), report=into)
                try:
                    return importer(*args, **kwargs)
                except (BadFile, EnoughProblems) as refusal:
                    guesses = guessed(into, options)
                    if not guesses:
                        raise
                    error = refusal if isinstance(refusal, BadFile) else refusal.error
                    blamed = {problem.column for problem in error.problems}
                    if culprits := {header: name for header, name in guesses.items() if name in blamed}:
                        into.become(FileReport())
                        return attempt(dropped | culprits, into)
                    # Two lines may conflict only in a guessed column, and then no problem names it.
                    preview = given.get("preview") or Preview()
                    shown = list(preview.rows)
                    with suppress(BadFile, EnoughProblems):
                        done = attempt(dropped | guesses, plain := FileReport())
                        into.become(plain)
                        return done
                    preview.rows = shown
                    raise
                finally:
                    _note(into, dropped)

            return attempt({}, report)

        return run

    return decorate


def _note(report: FileReport, dropped: dict[str, str]) -> None:
    text = _("Column %(header)s does not fit %(field)s, and was not read. To insist, give %(option)s.")
    for header, name in dropped.items():
        report.note(text % {"header": excerpt(header), "field": name, "option": f"--column {name}={excerpt(header)}"})
