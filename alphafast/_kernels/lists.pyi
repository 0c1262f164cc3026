from .._reference.lists import split as split
from .._reference.lists import take as take
