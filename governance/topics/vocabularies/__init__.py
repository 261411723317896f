"""Reads and writes vocabularies in the shapes in which they are published. Nothing here touches the database."""

from governance.topics.vocabularies.assembly import Vocabulary
from governance.topics.vocabularies.layout import LAYOUT
from governance.topics.vocabularies.reader import read_vocabulary

__all__ = ["LAYOUT", "Vocabulary", "read_vocabulary"]
