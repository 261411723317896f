"""Every change to requests, votes, seats and policies."""

from governance.council.services.requests import apply, expire_due, propose, supersede, vote, withdraw

__all__ = ["apply", "expire_due", "propose", "supersede", "vote", "withdraw"]
