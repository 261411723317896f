"""Fills each birth's owner, address and profile from what the host already knows."""

from governance.identity.enrichment.owners import Ownership, ownership
from governance.identity.enrichment.services import Report, enrich

__all__ = ["Ownership", "Report", "enrich", "ownership"]
