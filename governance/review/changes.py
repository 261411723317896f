"""The host actions under which assignments are decided."""

from governance.council.actions import Action

REVIEW = Action("review_assignment", "low", "Approve or reject proposed labels")
RETRACT = Action("retract_assignment", "low", "Retract approved labels")
REOPEN = Action("reopen_assignment", "low", "Undo a decision on labels, or return them to the queue")
