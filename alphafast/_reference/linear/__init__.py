"""The linear-time constructions, and the linear test.

horibe      weight balancing
midpoints   Gilbert and Moore's codewords
yeung       Yeung's lengths
shannon     Shannon's length, which the last two start from
optimality  whether a given tree is optimal
"""

from .horibe import horibe_lengths
from .midpoints import midpoint_words
from .optimality import tree_is_optimal, widest_level
from .yeung import yeung_lengths
