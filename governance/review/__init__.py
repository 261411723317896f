"""Assignments: the input gate, the queue, and approve, reject and retract."""
