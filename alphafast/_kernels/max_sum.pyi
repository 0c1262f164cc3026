from .._reference.max_sum import solve as solve
