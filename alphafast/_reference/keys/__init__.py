"""Order-preserving keys.

prefix_coder   one key, by that method      arithmetic_coder   one key, by that method
coder          many keys, by either         fields             packs rows into keys, and back
"""

from .coder import KeyCoder
