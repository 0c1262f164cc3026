"""`Code`, and the plain arrays under it. Only `code` knows the class.

code             `Code`, which derives all else from its `Parts` on first use
parts            `Parts`: lengths, symbols, weights, and any stated codewords
lengths          checks of users' lengths
codewords        binary codewords as numbers; `digits` spells those of higher arity
path_vector      codewords from their counts of zeros and ones
streams          `Bits`, and the tables that encode and decode them
stream_symbols   between a stream's symbols and their positions
stored           the saved form
"""

from .code import Code, make_code
from .streams import Bits

__all__ = ["Bits", "Code", "make_code"]
