"""The kinds of council request that change topics."""

from governance.topics.changes.edition import NewEdition
from governance.topics.changes.edits import Deprecate, Move, Rename
from governance.topics.changes.merge import Merge
from governance.topics.changes.owner import ChangeOwner
from governance.topics.changes.register import Register
from governance.topics.changes.split import Split
from governance.topics.changes.start import StartAxis

__all__ = ["ChangeOwner", "Deprecate", "Merge", "Move", "NewEdition", "Register", "Rename", "Split", "StartAxis"]
