"""From users' numbers to the integers that the other kernels take.

fixed_point   scales floats
totals        checks integers
packing       Python's numbers as machine integers, of one word or two
text_order    sorts symbols that are strings
"""

from .fixed_point import scale_floats
from .packing import is_plain_row, pack_numbers, widen
from .text_order import sort_texts
from .totals import largest_total
