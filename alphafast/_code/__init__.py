"""`Code`, and the plain arrays under it. Only `code` knows the class.

code             `Code`, which derives all else from its `Parts` on first use
parts            `Parts`: lengths, symbols, weights, and any stated codewords
lengths          checks of users' lengths
codewords        binary codewords as numbers; `digits` spells those of higher arity
word_arrays      the public `codewords`, for whole batches of lengths
path_vector      codewords from their counts of zeros and ones
bits             `Bits`, an encoded stream; `bit_text` spells one
bit_source       reads one where it lies
streams          the tables that encode and decode those
stream_symbols   between a stream's symbols and their positions
tree             `CodeTree`, the tree as arrays
stored           the saved form, in the frame of `sealed_json`
c_source         an encoder and a decoder in C
"""

from .bits import Bits
from .code import Code, make_code
from .tree import CodeTree

__all__ = ["Bits", "Code", "CodeTree", "make_code"]
