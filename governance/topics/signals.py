from django.dispatch import Signal

# Sent with `axis_code` and `codes`, after the transaction that made those topics official has committed.
topics_activated = Signal()
