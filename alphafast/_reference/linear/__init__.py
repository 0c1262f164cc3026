"""The linear-time constructions.

horibe      weight balancing
midpoints   Gilbert and Moore's codewords
yeung       Yeung's lengths
shannon     Shannon's length, which the last two start from
"""

from .horibe import horibe_lengths
from .midpoints import midpoint_words
from .yeung import yeung_lengths
