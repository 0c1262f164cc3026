from .._reference.garsia_wachs import solve as solve
