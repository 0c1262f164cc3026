from .._reference.garsia_wachs import solve as solve
from .._reference.garsia_wachs import solve_exponential as solve_exponential
