"""The hash chain over the audit trail."""
