"""From lengths to codewords, and from codewords to bits.

feasibility   whether lengths have a code     leftmost    their codewords
compact       drops one-child nodes           streams     symbols to bits and back
lists         results as Python lists         shortcuts   a few symbols, with no arrays
tree          links the nodes
"""

from .compact import compact_lengths
from .feasibility import fit_by_nakatsu, fit_by_yeung
from .leftmost import leftmost_rows, leftmost_values
from .lists import split_bytes, take_items
from .shortcuts import ShortEncoder, ShortReader
from .streams import decode_stream, encode_stream, join_bits
from .tree import link_tree
