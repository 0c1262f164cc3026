"""The O(n log n) methods of `optimal`, which `bindings.pyx` compiles again for 128-bit weights.

setup.py defines AF_WIDE for it.
"""
