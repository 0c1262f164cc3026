"""Data structures.

work_list         the list of Garsia-Wachs and package-merge
block_tree        the balanced tree of the textbook's Garsia-Wachs
triangle          the tables of the interval programmes
parents           a tree as each node's parent
binary_fraction   a number with very many places
bits              bit streams
"""
