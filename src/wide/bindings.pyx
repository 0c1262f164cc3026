"""What Python calls. The twins in alphafast/_reference/optimal/ describe the arguments."""

from support.arrays cimport import_numpy

import_numpy()

include "../optimal/any_width.pxi"
