"""`{% load console %}`: links, badges and stored values."""

from django import template

from governance.ui import content, links, stored_words, tabs

register = template.Library()

register.simple_tag(links.link)
register.simple_tag(links.named)
register.simple_tag(links.url_of)
register.simple_tag(tabs.current_tab)
register.simple_tag(content.badge)
register.filter(content.content)
register.filter(content.exact)
register.filter(content.score)
register.filter(stored_words.phrase)
register.filter(stored_words.label_source)
