"""Order-preserving keys.

prefix_coder   one key, by that method      arithmetic_coder   one key, by that method
coder          many keys, by either
fields         packs a typed value          rows               packs whole rows
ranges         the packed rows that meet some conditions
"""

from .coder import KeyCoder
from .rows import RowPacker
