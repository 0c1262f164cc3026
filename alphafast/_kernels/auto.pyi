from .._reference.auto import solve as solve
