"""What an import did, in sentences, for the commands and the jobs. Each takes the result's values by name."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _


def of_entities(done: Mapping[str, Any]) -> list[str]:
    return [_("%(added)d added, %(updated)d updated, %(unchanged)d unchanged.") % done]


def of_candidates(done: Mapping[str, Any]) -> list[str]:
    counts = _("%(added)d added, %(quarantined)d quarantined, %(superseded)d superseded, %(unchanged)d unchanged.")
    remarks = {
        "resubmitted": _("Back in the queue after a rejection: %(resubmitted)d."),
        "already_approved": _("Already approved, and left alone: %(already_approved)d."),
        "quarantined": _("A row goes to quarantine if it has no provenance, or if its entity is not registered."),
    }
    lines = [counts, *(text for key, text in remarks.items() if done[key])]
    return [line % done for line in lines] + left_out(done) + done["warnings"]


def left_out(done: Mapping[str, Any]) -> list[str]:
    """What became of the labels that made no candidate of their own."""
    remarks = {
        "supported": _("Kept as support for another proposer's candidate: %(supported)d."),
        "below_minimum": _("Left out, with too low a confidence or none: %(below_minimum)d."),
        "topics_proposed": _("Unknown topics to propose to the council: %(topics_proposed)d.")
        if done["dry_run"]
        else _("Unknown topics proposed to the council: %(topics_proposed)d, in request %(topics_request)s."),
        "waiting_for_topics": _("Labels that need those topics, and are not counted above: %(waiting_for_topics)d.")
        if done["dry_run"]
        else _("Left out until the council approves their topics: %(waiting_for_topics)d. Import the file again then."),
    }
    return [text % done for key, text in remarks.items() if done[key]]
