"""The host's tables. The console never migrates them, and maps only the columns that every host has.

Columns that an upgrade adds are read through SQL, after asking `governance.host.selectors.catalog`.
"""

from governance.host.models.entities import Birth, Collection, Edge, ImportedEntity, Owner
from governance.host.models.requests import ActionType, Request, Vote
from governance.host.models.topic_details import Term, TopicDetail
from governance.host.models.units import Unit, UnitRelation, UnitTag, UnitVersion
from governance.host.models.vocabulary import Facet, FacetRequirement, GroupingPolicy, Label, LabelRule, Node

__all__ = [
    "ActionType",
    "Birth",
    "Collection",
    "Edge",
    "Facet",
    "FacetRequirement",
    "GroupingPolicy",
    "ImportedEntity",
    "Label",
    "LabelRule",
    "Node",
    "Owner",
    "Request",
    "Term",
    "TopicDetail",
    "Unit",
    "UnitRelation",
    "UnitTag",
    "UnitVersion",
    "Vote",
]
