from .._reference.hu_tucker import solve as solve
