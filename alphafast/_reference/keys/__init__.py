"""Order-preserving keys.

prefix_coder   one key, by that method      arithmetic_coder   one key, by that method
interval_coder one key, by that method      interval_training  the loops that train it
coder          many keys, by any
fields         packs a typed value          rows               packs whole rows
ranges         the packed rows that meet some conditions
"""

from .coder import KeyCoder
from .interval_training import (
    cut_intervals,
    follow_intervals,
    list_items,
    score_links,
    visit_intervals,
)
from .rows import RowPacker
