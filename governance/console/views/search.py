from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.console.selectors.search import exact, words
from governance.core.text import fold
from governance.ui import pages

LONGEST = 500
QUICK = {"most": 10, "milliseconds": 250}
THOROUGH = {"most": 100, "milliseconds": 5000}


def search(request: HttpRequest) -> HttpResponse:
    text, thorough = request.GET.get("q", ""), "thorough" in request.GET
    context = {"title": _("Search"), "search_text": text.strip(), "thorough": thorough}
    if len(text) > LONGEST or len(fold(text)) > LONGEST:
        error = _("A search can have at most %(most)d characters.") % {"most": LONGEST}
        return pages.render(request, "console/search/results.html", context | {"error": error})
    if not text.strip():
        return pages.render(request, "console/search/results.html", context)
    named = exact.matches(text)
    if len(named) == 1 and named[0].url and not (named[0].broken or thorough):
        if named[0].note:
            messages.info(request, named[0].note)
        return redirect(named[0].url)
    groups = words.matches(text, **(THOROUGH if thorough else QUICK))
    return pages.render(request, "console/search/results.html", context | {"named": named, "groups": groups})
