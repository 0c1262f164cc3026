from .._reference.lookup import link as link
from .._reference.lookup import search as search
