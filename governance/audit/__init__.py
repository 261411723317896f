"""History, the ledger and the audit trail."""
