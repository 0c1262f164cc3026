"""A tree given by each node's parent. Leaves come first, and parents after their children."""


def leaf_depths(parents: list[int]) -> list[int]:
    depths = [0] * len(parents)
    for node in reversed(range(len(parents) - 1)):
        depths[node] = depths[parents[node]] + 1
    return depths[: len(parents) // 2 + 1]
