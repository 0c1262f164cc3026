import numpy as np
import pytest

import alphafast as af


@pytest.mark.parametrize("traffic", ["zipf", "uniform"])
def test_ip_lookup(traffic, ip_ranges, race, report):
    rng, starts = np.random.default_rng(0), ip_ranges[:, 0]
    weights = rng.permutation(np.arange(1, len(starts) + 1) ** (-1.1 if traffic == "zipf" else 0))
    ranges = ip_ranges[rng.choice(len(starts), 10**6, p=weights / weights.sum())]
    addresses = rng.integers(ranges[:, 0], ranges[:, 1] + 1)
    boundaries = starts[1:].copy()
    tree = af.SearchTree(boundaries, weights)
    assert (tree.search(addresses) == np.searchsorted(boundaries, addresses, side="right")).all()
    ours, peer = race(
        lambda: tree.search(addresses), lambda: np.searchsorted(boundaries, addresses, side="right")
    )
    cells = {"comparisons": tree.expected_comparisons, "ns a lookup": ours * 1e3}
    report("Search", traffic, cells | {"× np.searchsorted": peer / ours})
