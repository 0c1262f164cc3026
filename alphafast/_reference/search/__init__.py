"""Range lookup: `nodes` builds the multiway nodes of an index, and `lookup` searches it."""

from .lookup import search_index
from .nodes import build_nodes
