from .._reference.valley import solve as solve
