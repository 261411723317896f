"""The pages on which tokens are made and revoked."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.api.forms import TokenForm
from governance.api.models import Token
from governance.api.services import tokens
from governance.ui import pages


def add(request: HttpRequest) -> HttpResponse:
    form, back = TokenForm(pages.posted(request)), reverse("admin:api_token_changelist")
    context = {"title": _("New token"), "crumbs": [(_("Agent tokens"), back)], "cancel_url": back}
    if form.is_valid():
        with pages.refusals_shown(request, form):
            issued = tokens.issue(actor=pages.user_of(request), **form.cleaned_data)
            # No redirect: the secret must not pass through the session or a cookie.
            address = request.build_absolute_uri(reverse("api:describe_token"))
            return pages.render(request, "api/issued.html", context | {"issued": issued, "address": address})
    return pages.render(request, "ui/form_page.html", context | {"form": form, "submit": _("Make the token")})


def revoke(request: HttpRequest, id: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=id)
    with pages.refusals_shown(request):
        tokens.revoke(actor=pages.user_of(request), prefix=token.prefix, reason=request.POST.get("reason", ""))
        messages.success(request, _("The token is revoked."))
    return redirect("admin:api_token_change", id)
