from typing import Any

from django import template

from governance.accounts import unsent

register = template.Library()


@register.inclusion_tag("accounts/unsent.html", takes_context=True)
def unsent_form(context: template.Context) -> dict[str, Any]:
    request = context["request"]
    if not request.user.is_authenticated:
        return {"awaits_sign_in": unsent.SESSION_KEY in request.session}
    return {"unsent": unsent.take(request)}
