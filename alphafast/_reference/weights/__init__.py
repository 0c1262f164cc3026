"""From users' numbers to the integers that the other kernels take.

fixed_point   scales floats
totals        checks integers
"""

from .fixed_point import scale_floats
from .totals import largest_total
