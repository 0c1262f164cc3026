from .._reference.streams import decode as decode
from .._reference.streams import encode as encode
