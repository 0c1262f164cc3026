"""Optimal lengths.

auto                       takes `valley` or `almost_uniform` where it can, else `garsia_wachs`
garsia_wachs, hu_tucker    O(n log n)
garsia_wachs_tree          O(n log n), by the textbook's rules
levels                     nearly linear for small integers
knuth, gilbert_moore       the dynamic programmes
limited                    lowers codes that are too deep, by `package_merge`
package_merge              the best code under a length limit, by repeating `package_round`
forest                     several trees side by side
zero_runs                  folds runs of zeros, for the methods that would chain them
"""

from .auto import solve_auto
from .forest import solve_forest
from .garsia_wachs import solve_garsia_wachs
from .garsia_wachs_tree import solve_garsia_wachs_tree
from .gilbert_moore import MAX_GILBERT_MOORE, solve_gilbert_moore
from .hu_tucker import solve_hu_tucker
from .knuth import MAX_KNUTH, solve_knuth
from .levels import solve_levels
from .limited import solve_limited, solve_limited_floats
from .valley import solve_valley

INSTRUCTION_SET = "plain"
