from .._reference.fixed_point import scale as scale
