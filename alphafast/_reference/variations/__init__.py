"""Other objectives: `exponential`, `max_sum` and `minimax`."""

from .exponential import solve_exponential
from .max_sum import solve_max_sum
from .minimax import solve_minimax
