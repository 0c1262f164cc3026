"""Data structures.

work_list         the list of Garsia-Wachs and package-merge, which defers to a `run_queue`
entries           weighted nodes, and their radix sort
pairing_heap      the queues of Hu-Tucker
triangle          the tables of the interval programmes
binary_fraction   a number with very many places
bits              bit streams
"""
