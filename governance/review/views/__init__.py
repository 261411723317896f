"""The review screen, the assignment lists and the batch preview."""
