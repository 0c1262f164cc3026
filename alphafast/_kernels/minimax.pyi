from .._reference.minimax import solve as solve
