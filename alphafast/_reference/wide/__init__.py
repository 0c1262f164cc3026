"""The O(n log n) methods for 128-bit weights. Python's integers need no code of their own."""

from ..optimal.auto import solve_auto
from ..optimal.forest import solve_forest
from ..optimal.garsia_wachs import solve_garsia_wachs
from ..optimal.garsia_wachs_tree import solve_garsia_wachs_tree
from ..optimal.hu_tucker import solve_hu_tucker
from ..optimal.limited import solve_limited
