"""`{% load notes %}`: the notes on a request, for the pages of a package below this one."""

from django import template

from governance.review.selectors import notes

register = template.Library()

register.simple_tag(notes.on_request, name="notes_on_request")
