from .._reference.key_coder import Coder as Coder
