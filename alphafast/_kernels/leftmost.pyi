from .._reference.leftmost import assign as assign
