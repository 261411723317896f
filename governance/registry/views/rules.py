"""The form that adds or edits a coverage rule."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.registry import columns, services
from governance.registry.forms import RuleForm
from governance.registry.models import DEFAULT_RULE, CoverageRule, ReturnsWhen
from governance.registry.selectors import usage
from governance.registry.views.outcomes import finish, saving
from governance.ui import pages


def add(request: HttpRequest) -> HttpResponse:
    usual: Any = CoverageRule.objects.filter(pk=DEFAULT_RULE).values(*columns.RULE_COLUMNS[1:]).first()
    form = RuleForm(pages.posted(request), initial=(usual or {}) | {"returns_when": ReturnsWhen.TEXT})
    if form.is_valid():
        with saving(request, form):
            rule = services.create_rule(code=form.cleaned_data["code"], **_arguments(request, form))
            return finish(request, services.Outcome(saved=True), _url(rule))
    return _render(request, form, {"title": _("Add a coverage rule")})


def edit(request: HttpRequest, code: str) -> HttpResponse:
    rule = get_object_or_404(CoverageRule, pk=code)
    form = RuleForm(pages.posted(request), row=rule)
    if form.is_valid():
        with saving(request, form):
            outcome = services.edit_rule(code=code, version=form.cleaned_data["version"], **_arguments(request, form))
            return finish(request, outcome, _url(rule))
    in_use = usage.in_force().filter(coverage_rule_ref=code).exists()
    page = {"title": _("Edit %(name)s") % {"name": rule}, "in_use": in_use, "cancel_url": _url(rule)}
    return _render(request, form, page)


def _url(rule: CoverageRule) -> str:
    return reverse("admin:registry_coveragerule_change", args=[rule.pk])


def _arguments(request: HttpRequest, form: RuleForm) -> dict[str, Any]:
    return {"actor": pages.user_of(request), "values": form.values, "reason": form.cleaned_data["reason"]}


def _render(request: HttpRequest, form: RuleForm, page: dict[str, Any]) -> HttpResponse:
    rules_url = reverse("admin:registry_coveragerule_changelist")
    usual = {"form": form, "crumbs": [(_("Coverage rules"), rules_url)], "cancel_url": rules_url}
    return pages.render(request, "registry/rule_form.html", usual | page)
