from html.parser import HTMLParser

from django.urls import reverse

from governance.core import sql
from governance.council import services as council
from governance.registry import services
from governance.registry.models import Axis
from governance.registry.versions import version_of
from tests.support.factories import AXIS, unit

READY = {
    "axis_name": "Audience",
    "axis_kind": "uncertain",
    "owner_scope_ref": "GOV-COUNCIL",
    "coverage_rule_ref": "default",
}


def axis(code=AXIS):
    return Axis.objects.get(pk=code)


def draft(admin, code="AX-NEW", new_facet="FAC-NEW", **values):
    return services.create_axis(actor=admin, code=code, values=READY | values, new_facet=new_facet)


def edit(admin, code=AXIS, reason="It suits the data.", **values):
    return services.edit_axis(actor=admin, code=code, version=version_of(axis(code)), values=values, reason=reason)


def carry(motion, members):
    """Votes until the request applies."""
    for member in members:
        motion = council.vote(actor=member, code=motion.request.code, decision="approve", rationale="Agreed.")
        if motion.outcome == "applied":
            return motion
    raise AssertionError("The request did not apply.")


def label(number, *nodes):
    for node in nodes:
        sql.execute("INSERT INTO public.entity_labels (entity_code, label_code) VALUES (%s, %s)", [unit(number), node])


def edit_url(code=AXIS):
    return reverse("admin:registry_axis_edit", args=[code])


class Filled(HTMLParser):
    """What a browser would send from a page's forms, untouched."""

    def __init__(self, response):
        super().__init__()
        self.data, self.select, self.textarea = {}, None, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = None if "disabled" in given else given.get("name")
        if tag == "select":
            self.select = name
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.data):
            self.data[self.select] = given["value"]
        elif tag == "textarea":
            self.textarea = name
        elif tag == "input" and name and given["type"] != "checkbox":
            self.data[name] = given.get("value", "").replace("\n", "")
        elif tag == "input" and "checked" in given:
            self.data[name] = "on"

    def handle_data(self, data):
        if self.textarea:
            self.data[self.textarea], self.textarea = data.removeprefix("\n").replace("\n", "\r\n"), None


def filled(response, **typed):
    return Filled(response).data | typed
