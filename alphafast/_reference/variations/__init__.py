"""Other objectives and constraints.

exponential, max_sum, minimax, monotonic   one objective each
intervals, subsets                         the dynamic programmes that several problems share
"""

from .exponential import solve_exponential
from .intervals import best_split, fill_by_monotone_cuts, fill_by_rules
from .max_sum import solve_max_sum
from .minimax import solve_minimax
from .monotonic import solve_monotonic
from .subsets import solve_subsets
