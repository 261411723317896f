"""Where a mailed link leads. It needs no sign-in."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from governance.accounts import password_links, services
from governance.accounts.forms import NewPasswordForm
from governance.core.text import as_number
from governance.ui import pages


@never_cache
def choose_password(request: HttpRequest) -> HttpResponse:
    user_id, token = as_number(request.GET.get("user", "")) or 0, request.GET.get("token", "")
    if (user := password_links.holder(user_id, token)) is None:
        return _render(request, "ui/notice.html", {"title": _("Not allowed"), "text": password_links.SPENT}, 403)
    form = NewPasswordForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            services.set_password_by_link(user_id=user_id, token=token, password=form.cleaned_data["password"])
            messages.success(request, _("Your password is set. Sign in as %(name)s.") % {"name": user})
            return redirect("admin:login")
    title = _("Choose a password for %(name)s") % {"name": user}
    return _render(request, "ui/form_page.html", {"title": title, "form": form, "submit": _("Set password")})


def _render(request: HttpRequest, template: str, context: dict[str, object], status: int = 200) -> HttpResponse:
    """Without the sidebar: a session that is open in this browser has not been checked on this route."""
    return pages.render(request, template, context | {"has_permission": False, "can": {}}, status)
