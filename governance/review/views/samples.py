"""Plans and draws a sample, shows its result, and puts it on the review screen."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core import sql
from governance.core.roles import Capability, role_blocker
from governance.review import sample_bounds
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment, Sample
from governance.review.selectors import sample_frames, sample_results
from governance.review.selectors.sample_results import Mark
from governance.review.services import samples
from governance.review.tabs import QUALITY_TABS
from governance.review.views.lists import describe_entities
from governance.ui import pages, paging
from governance.ui.tabs import Tab, Tabs

SUGGESTED_SIZES = (10, 20, 30, 50, 100, 200, 300, 500, 1000)
PAGE_SIZE = 20


class SizeForm(forms.Form):
    size = forms.IntegerField(
        label=gettext_lazy("Sample size"),
        required=False,
        min_value=1,
        max_value=samples.LARGEST_SAMPLE,
        help_text=gettext_lazy("It cannot be changed later. Leave it empty for a sample that stops by itself."),
    )


def sample_list(request: HttpRequest) -> HttpResponse:
    page = paging.paginate(request, Sample.objects.all(), ("-pk",), PAGE_SIZE)
    rows = [(result, sample_results.rounded(result.bound)) for result in sample_results.results_of(page.rows)]
    return pages.render(
        request,
        "review/sampling/samples.html",
        {"title": _("Samples"), "tabs": QUALITY_TABS, "page": page, "rows": rows},
    )


def new_sample(request: HttpRequest) -> HttpResponse:
    user = pages.user_of(request)
    query, form = request.GET.urlencode(), SizeForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            return redirect("admin:sample", samples.draw(actor=user, query=query, size=form.cleaned_data["size"]).pk)
    frame = sample_frames.frame(user, query)
    target = sample_frames.target_of(frame.axis_codes)
    back = f"{reverse('admin:review_assignment_changelist')}?{frame.filters.query or 'zone=candidate&status=active'}"
    context = {
        "title": _("Draw a sample"),
        "crumbs": [(_("Candidates"), back)],
        "form": form,
        "chips": frame.filters.chips(),
        "population": len(frame.rows),
        "left_out": sample_frames.reasons(frame.left_out),
        "earlier": frame.earlier_samples[-PAGE_SIZE:],
        "target": target,
        "options": _options(len(frame.rows), target) if target is not None else [],
        "costs": sample_frames.costs(frame, target) if target is not None else [],
        "back": back,
    }
    return pages.render(request, "review/sampling/sample_new.html", context)


def sample_page(request: HttpRequest, id: int) -> HttpResponse:
    user = pages.user_of(request)
    sample = get_object_or_404(Sample, pk=id)
    if request.method == "POST":
        with pages.refusals_shown(request):
            if request.POST.get("action") != "stop":
                batch = samples.preview_rest(actor=user, sample_id=id)
                return redirect(f"{reverse('admin:review_batch', args=[batch.pk])}?{sample.filters}")
            samples.stop(actor=user, sample_id=id)
        return redirect("admin:sample", id)
    result = sample_results.result_of(sample)
    rest = sample_results.rest_of(result)
    bound = sample_results.rounded(sample_results.bound_for(result, rest, len(rest.ids)))
    mark = request.GET.get("mark", "")
    drawn = Assignment.objects.filter(pk__in=[key for key, given in result.marks.items() if mark in {given, ""}])
    page = paging.paginate(request, drawn.select_related("node"), ("-queue_rank", "-id"), PAGE_SIZE)
    context = {
        "title": str(sample),
        "crumbs": [(_("Samples"), reverse("admin:samples"))],
        "sample": sample,
        "result": result,
        "bound": bound,
        "offered": rest.ids and sample_results.justifies(result, rest),
        "rest": len(rest.ids),
        "departed": sample.population - result.size - len(rest.ids),
        "requests": sql.column(sql.load("review/sampling/requests"), {"sample": id}),
        "chips": AssignmentFilter(QueryDict(sample.filters), Assignment.objects.none()).chips(),
        "left_out": sample_frames.reasons(sample.left_out),
        "tabs": _tabs(request.path, result, mark),
        "page": page,
        "rows": _marked(page.rows, result),
        "role_blocker": role_blocker(Capability.DECIDE),
    }
    return pages.render(request, "review/sampling/sample.html", context)


def _options(population: int, target: Decimal) -> list[dict[str, Any]]:
    """The sizes that could pass, with what each would take."""
    options = []
    for size in (size for size in SUGGESTED_SIZES if size < population):
        if (wrong := sample_bounds.most_wrong(population, size, target)) is not None:
            options.append(
                {"size": size, "wrong": wrong, "share": 100 * (size - wrong) / size, "rest": population - size}
            )
    return options


def _tabs(path: str, result: sample_results.Result, chosen: str) -> Tabs:
    marks = [mark for mark in Mark if result.count(mark) or mark == chosen]
    by_mark = [Tab(mark.label, f"{path}?mark={mark.value}", count=intcomma(result.count(mark))) for mark in marks]
    return [Tab(_("All drawn"), path), *by_mark]


def _marked(rows: Sequence[Assignment], result: sample_results.Result) -> list[tuple[Assignment, Mark]]:
    describe_entities(rows)
    return [(row, Mark(result.marks[row.pk])) for row in rows]
