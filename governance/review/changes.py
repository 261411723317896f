"""The host actions under which assignments are decided."""

from governance.council.actions import declare

REVIEW = declare("review_assignment", "low", "Approve or reject proposed labels")
RETRACT = declare("retract_assignment", "low", "Retract approved labels")
