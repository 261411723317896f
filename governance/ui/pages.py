"""Declares the console's pages, and renders them inside the admin."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import TYPE_CHECKING, Any

from django import forms
from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed, QueryDict
from django.shortcuts import render as render_template
from django.urls import URLPattern, path
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from governance.core.errors import Busy, NotAllowed, Refusal, Unavailable
from governance.core.roles import Capability, can, role_blocker

if TYPE_CHECKING:
    from django.contrib.auth.models import User


def page(
    route: str,
    view: Callable[..., Any],
    name: str,
    *,
    get: Capability | None = Capability.READ,
    post: Capability | None = None,
) -> URLPattern:
    """A route below `/admin/`, named `admin:<name>`. A method whose capability is None is not allowed."""
    return path(route, admin.site.admin_view(guarded(view, get=get, post=post)), name=name)


def guarded(view: Callable[..., Any], *, get: Capability | None, post: Capability | None) -> Callable[..., Any]:
    needs = {method: need for method, need in (("GET", get), ("HEAD", get), ("POST", post)) if need}

    @wraps(view)
    def run(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method not in needs:
            return HttpResponseNotAllowed(list(needs))
        if not can(request.user, needs[request.method]):
            return notice(request, _("Not allowed"), role_blocker(needs[request.method]), status=403)
        if _has_nul(request):
            return notice(request, _("Bad request"), _("The request contains a NUL character."), status=400)
        try:
            return view(request, *args, **kwargs)
        except Http404:
            return notice(request, _("Not found"), _("There is nothing at this address. Try the search."), status=404)
        except Busy:
            raise  # The page for this one keeps what was typed.
        except Unavailable as refusal:
            return notice(request, _("Unavailable"), str(refusal), status=200)
        except Refusal as refusal:
            status = 403 if isinstance(refusal, NotAllowed) else 409
            return notice(request, _("Nothing was changed"), str(refusal), status=status)

    run.needs = needs  # type: ignore[attr-defined]
    return run


def _has_nul(request: HttpRequest) -> bool:
    """PostgreSQL cannot hold one, even in a comparison."""
    values = (value for data in (request.GET, request.POST) for _key, texts in data.lists() for value in texts)
    return "\0" in request.path or any("\0" in value for value in values)


def user_of(request: HttpRequest) -> "User":
    """Whoever is signed in, to be given to a service as its actor."""
    if not request.user.is_authenticated:
        raise NotAllowed(_("Every change needs a signed-in actor."))
    return request.user


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, an empty post still binds the form, so its errors show."""
    return request.POST if request.method == "POST" else None


def next_address(request: HttpRequest, otherwise: str) -> str:
    """The `next` parameter, if it is a path on this site."""
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and wanted.isprintable() and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_ours else otherwise


def render(
    request: HttpRequest, template: str | Sequence[str], context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """`context["title"]` heads the page. `context["crumbs"]`, if given, is a list of (label, URL) above it."""
    return render_template(request, template, admin.site.each_context(request) | context, status=status)


def notice(request: HttpRequest, title: str, text: str, *, status: int) -> HttpResponse:
    return render(request, "ui/notice.html", {"title": title, "text": text}, status)


@contextmanager
def refusals_shown(request: HttpRequest, form: forms.BaseForm | None = None) -> Iterator[None]:
    """Turns a service's refusal into an error on the form, which keeps what was typed, or else into a message."""
    try:
        yield
    except Refusal as refusal:
        if form is None and isinstance(refusal, Busy):
            raise
        if form is None:
            messages.error(request, str(refusal))
        else:
            form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
