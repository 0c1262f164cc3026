"""Range lookup: `lookup` links a tree from its leaves' depths, and searches it."""

from .lookup import link_tree, search_tree
