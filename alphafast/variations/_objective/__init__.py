"""Other things to minimise than the sum of weight x length.

minimax         the greatest weight + length
exponential     a cost that is exponential in the length; `baer` has its quick methods
general_cost    any cost for each symbol at each length
minimum_delay   the wait in a queue
max_sum         inner nodes that cost their heaviest leaf
combine         any rule for joining two subtrees
k_best          the usual cost, and the trees that come next
"""
