"""Order-preserving keys.

prefix_coder   one key, by that method      arithmetic_coder   one key, by that method
coder          many keys, by either
fields         packs a typed value          rows               packs whole rows
"""

from .coder import KeyCoder
from .rows import RowPacker
