"""Builds the multiway nodes under a table.

A window of w keys tells w + 1 ranges apart. Where a bucket has more, they are cut into such
windows, and those into w + 1 parts of about equal weight, and so on: a multiway alphabetic tree.
"""

from bisect import bisect_right

from ..._support.types import Array


def build_nodes(firsts: Array, before: Array, table: Array, separators: Array, links: Array) -> int:
    """Fills in the last three, and returns the number of nodes.

    Bucket b holds the ranges firsts[b] to firsts[b + 1], and the ranges before range i weigh
    before[i]. A separator is the position of a key; unused ones are the position past the last.
    """
    ways, count = links.shape[1], 0

    def link_to(first: int, end: int) -> int:
        nonlocal count
        edges = [*range(first, end, ways), end]
        if len(edges) == 2:
            return first
        node, count, cut, parts = count, count + 1, 0, min(ways, len(edges) - 1)
        separators[node] = firsts[-1]
        for way in range(parts):
            # An even share of what is left, and a window for each part still to come.
            aim = before[edges[cut]] + (before[end] - before[edges[cut]]) // (parts - way)
            stop = len(edges) - (parts - way - 1)
            following = bisect_right(edges, aim, cut + 2, stop, key=before.__getitem__) - 1
            links[node, way:] = link_to(edges[cut], edges[following])
            if way:
                separators[node, way - 1] = edges[cut] - 1
            cut = following
        return ~node

    table[:] = firsts[:-1]
    for bucket in (firsts[1:] - firsts[:-1] >= ways).nonzero()[0].tolist():
        table[bucket] = link_to(int(firsts[bucket]), int(firsts[bucket + 1]) + 1)
    return count
