from django.dispatch import Signal

# Sent with `actor` after a commit that may have made earlier votes enough: a voter is back, or a quorum is lower.
# The review app, which the council cannot import, then decides the assignments that have all their votes.
quorum_changed = Signal()
