from .._reference.midpoints import assign as assign
