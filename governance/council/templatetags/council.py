from django import template

from governance.council.selectors import dead_ends

register = template.Library()


@register.inclusion_tag("council/filing_blocker.html", takes_context=True)
def filing_blocker(context: template.Context, kind: str, recused: str = "") -> dict[str, str | None]:
    """Tells the reader, before they fill in a form, that a request of this kind could not pass if they filed it."""
    blocker = dead_ends.filing_blocker(context["request"].user, kind, recused) if kind else None
    form = context.get("form")
    return {"blocker": None if form and blocker in form.non_field_errors() else blocker}
