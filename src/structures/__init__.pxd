"""Data structures.

work_list         the list of Garsia-Wachs and package-merge, which defers to a `run_queue`
block_tree        the balanced tree of the textbook's Garsia-Wachs
parents           a tree as each node's parent
selection         the lightest few of many weights
entries           weighted nodes, and their radix sort
pairing_heap      the queues of Hu-Tucker
radix_queue       the queue of the level sweep
triangle          the tables of the interval programmes
binary_fraction   a number with very many places
bits              bit streams
"""
