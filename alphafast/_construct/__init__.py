"""From weights to lengths. Each module picks a kernel and prepares its arrays.

optimal       the exact methods             limited     a limit on the longest codeword
approximate   the linear-time methods       zero_runs   runs of zero weights as subtrees
near_optimal  methods with a guarantee against the optimum
checks        whether given lengths are feasible, or optimal
"""
