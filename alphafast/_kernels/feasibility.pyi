from .._reference.feasibility import nakatsu as nakatsu
from .._reference.feasibility import yeung as yeung
