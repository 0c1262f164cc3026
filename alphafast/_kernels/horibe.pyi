from .._reference.horibe import solve as solve
