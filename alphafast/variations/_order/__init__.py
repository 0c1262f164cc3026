"""Symbols whose order is not wholly given.

partial_order   some pairs are
blocks          that of groups is
worst_order     the order that costs most
"""
