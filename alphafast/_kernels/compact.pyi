from .._reference.compact import depths as depths
