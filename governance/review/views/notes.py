"""Writes a note from the page of a request or of an assignment."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.audit.forms import reason_field
from governance.review.models import Note
from governance.review.services import notes
from governance.ui import links, pages
from governance.ui.pickers import CodeField


class NoteForm(forms.Form):
    note = reason_field(gettext_lazy("Note"))
    ask = CodeField(kind="colleague", label=gettext_lazy("Ask a colleague (optional)"), required=False)
    assignment = forms.UUIDField(required=False, widget=forms.HiddenInput)
    request = forms.CharField(required=False, widget=forms.HiddenInput)


def write_note(request: HttpRequest) -> HttpResponse:
    """A note that is refused comes back on a page of its own, with what was typed."""
    form = NoteForm(request.POST)
    subject = links.url_of("assignment", request.POST.get("assignment")) or links.url_of(
        "request", request.POST.get("request")
    )
    back = subject or reverse("admin:my_work")
    if form.is_valid():
        data = form.cleaned_data
        content = {"actor": pages.user_of(request), "text": data["note"], "ask": data["ask"]}
        with pages.refusals_shown(request, form):
            if data["assignment"]:
                note = notes.on_assignment(id=data["assignment"], **content)
            else:
                note = notes.on_request(code=data["request"], **content)
            messages.success(request, kept(note))
            return redirect(back)
    context = {"title": _("Add a note"), "form": form, "submit": _("Add the note"), "cancel_url": back}
    return pages.render(request, "ui/form_page.html", context)


def kept(note: Note) -> str:
    if note.asked:
        return _("Your note is kept. %(name)s will see it under My work.") % {"name": note.asked}
    return _("Your note is kept.")
