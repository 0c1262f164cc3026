from .._reference.yeung import assign as assign
