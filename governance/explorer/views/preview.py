"""The axis form's "Preview topics"."""

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from governance.explorer.selectors import browsing
from governance.explorer.views import nodes
from governance.registry.forms import AxisForm
from governance.registry.views.axes import render_form
from governance.ui import pages


def preview(request: HttpRequest) -> HttpResponse:
    """Shows the form again as it was typed, under the nodes that it would give. Nothing is saved."""
    form = AxisForm.posted(request.POST)
    if form.is_valid():
        with pages.refusals_shown(request, form):
            shown = nodes.shown(request, *browsing.open_axis(form.draft()))
            # Rendered apart, because the form's page has an `axis` of its own.
            html = render_to_string("explorer/previewed.html", shown | {"previewing": True})
            return render_form(request, form, preview_template="explorer/preview.html", preview=html)
    return render_form(request, form)
