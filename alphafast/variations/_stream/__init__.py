"""Codes that are not one finite tree.

aifv         several trees that take turns; `aifv_trees` finds them, and `aifv_code` codes with them
power_law    a word for every positive integer
"""
