"""The suggestions under a field that takes a code."""

from django.http import Http404, HttpRequest, JsonResponse

from governance.ui import pickers


def suggestions(request: HttpRequest, kind: str) -> JsonResponse:
    if kind not in pickers.PICKERS:
        raise Http404
    options = pickers.suggest(kind, request.GET.get("q", "").strip()[: pickers.LONGEST_NAME])
    return JsonResponse({"options": [{"code": o.code, "name": o.name[:160], "detail": o.detail} for o in options]})
