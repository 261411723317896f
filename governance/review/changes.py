"""The host actions under which assignments are decided."""

from django.utils.translation import gettext_noop

from governance.council.actions import Action

REVIEW = Action("review_assignment", "low", gettext_noop("Approve or reject candidates"))
RETRACT = Action("retract_assignment", "low", gettext_noop("Retract approved labels"))
REOPEN = Action("reopen_assignment", "low", gettext_noop("Undo a decision on labels, or return them to the queue"))
