"""Codes that are not one finite tree.

aifv         several trees that take turns; `aifv_trees` finds them, `aifv_code` codes with them,
             and `aifv_storage` saves them
power_law    a word for every positive integer
"""
