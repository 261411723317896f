from governance.identity.models.addresses import Alias, AliasKind, Authority, LogicalUnit
from governance.identity.models.enrichment import (
    CollectionCount,
    EnrichedBirth,
    EnrichmentRun,
    EnrichmentStatus,
    EnteredCollection,
    SourceState,
)

__all__ = [
    "Alias",
    "AliasKind",
    "Authority",
    "CollectionCount",
    "EnrichedBirth",
    "EnrichmentRun",
    "EnrichmentStatus",
    "EnteredCollection",
    "LogicalUnit",
    "SourceState",
]
