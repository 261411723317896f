from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

NAME, SYNONYM, HIDDEN, DEFINITION = "prefLabel", "altLabel", "hiddenLabel", "definition"


class Term(NamedTuple):
    """Something said of a topic. `kind` is a SKOS property, such as altLabel, scopeNote or exactMatch."""

    kind: str
    text: str
    language: str = ""


class TopicDetail(models.Model):
    """What a vocabulary says of a topic that the host's `taxonomy` has no column for. This table is the console's."""

    code = models.TextField(_("code"), primary_key=True)
    uri = models.TextField(_("source URI"), null=True, db_index=True)
    terms = models.JSONField(_("synonyms, further names and notes"), default=list)
    # The language tags of the texts in `taxonomy`, by column.
    languages = models.JSONField(_("languages"), default=dict)
    # Where the host allows no deeper topic, this is the real parent, which a BROADER link leads to.
    linked_parent = models.TextField(_("parent kept as a link"), null=True)

    class Meta:
        default_permissions = ()
        verbose_name = _("topic's details")
        verbose_name_plural = _("topics' details")

    def __str__(self) -> str:
        return self.code

    def of_kind(self, *kinds: str) -> list[Term]:
        return [Term(*term) for term in self.terms if term[0] in kinds]

    @property
    def names(self) -> list[Term]:
        """Its names in further languages."""
        return self.of_kind(NAME)

    @property
    def synonyms(self) -> list[Term]:
        return self.of_kind(SYNONYM)

    @property
    def definitions(self) -> list[Term]:
        """Those besides the topic's description."""
        return self.of_kind(DEFINITION)

    @property
    def other_names(self) -> list[str]:
        """Every text that finds the topic besides its code and its two names."""
        return [term.text for term in self.of_kind(NAME, SYNONYM, HIDDEN)]
