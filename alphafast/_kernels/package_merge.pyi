from .._reference.package_merge import MAX_TILES as MAX_TILES
from .._reference.package_merge import solve as solve
