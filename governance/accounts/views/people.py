"""What an admin can do to a person's account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from governance.accounts import selectors, services
from governance.accounts.forms import NewPasswordForm, NewPersonForm, RolesForm
from governance.council.models import Motion
from governance.council.selectors.constitution import council_exists
from governance.ui import pages


def add(request: HttpRequest) -> HttpResponse:
    form = NewPersonForm(pages.posted(request))
    if form.is_valid():
        given = {name: form.cleaned_data[name] for name in ("name", "roles", "email", "reason")}
        with pages.refusals_shown(request, form):
            password = form.cleaned_data["password"] or None
            user, motion = services.add_person(actor=pages.user_of(request), password=password, **given)
            return _done(request, user, motion)
    context = {"title": _("Add a person"), "crumbs": crumbs(), "form": form, "submit": _("Add")}
    return pages.render(request, "accounts/add.html", context | {"council_exists": council_exists()})


def reset_password(request: HttpRequest, id: int) -> HttpResponse:
    user, form = get_object_or_404(User, pk=id), NewPasswordForm(pages.posted(request))
    if user == request.user:
        return redirect("admin:password_change")
    if form.is_valid():
        with pages.refusals_shown(request, form):
            services.set_password(actor=pages.user_of(request), user=user, password=form.cleaned_data["password"])
            return _done(request, user)
    title = _("Set a password for %(name)s") % {"name": user}
    context = {"title": title, "crumbs": crumbs(), "form": form, "submit": _("Set password")}
    return pages.render(request, "ui/form_page.html", context | {"intro": selectors.reset_blocker(user)})


def change(request: HttpRequest, id: int) -> HttpResponse:
    user, action = get_object_or_404(User, pk=id), request.POST.get("action")
    actor, motion = pages.user_of(request), None
    with pages.refusals_shown(request):
        if action == "roles" and (form := RolesForm(request.POST)).is_valid():
            wanted, shown = set(form.cleaned_data["roles"]), set(form.cleaned_data["shown"])
            reason = form.cleaned_data["reason"]
            grant, revoke = wanted - shown, shown - wanted
            motion = services.set_roles(actor=actor, user=user, grant=grant, revoke=revoke, reason=reason)
        elif action == "link":
            services.send_password_link(actor=actor, user=user)
            messages.success(request, _("A link is on its way to %(email)s.") % {"email": user.email})
            return redirect("admin:auth_user_change", user.pk)
        elif action in {"activate", "deactivate"}:
            services.set_active(actor=actor, user=user, active=action == "activate")
        elif action == "unlock":
            services.unlock(actor=actor, user=user)
        elif action == "second_factor" and user != actor:
            services.remove_second_factor(actor=actor, user=user)
        else:
            raise Http404
        return _done(request, user, motion)
    return redirect("admin:auth_user_change", user.pk)


def _done(request: HttpRequest, user: User, motion: Motion | None = None) -> HttpResponse:
    if motion:
        text = _("The role waits for the council, as request %(code)s. Anything else is saved.")
        messages.info(request, text % {"code": motion.request.code})
    else:
        messages.success(request, _("Saved."))
    return redirect("admin:auth_user_change", user.pk)


def crumbs() -> list[tuple[Any, str]]:
    return [(_("People and agents"), reverse("admin:auth_user_changelist"))]
