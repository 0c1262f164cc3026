"""Finds the commit that broke a test, when the test only sometimes shows it.

python examples/flaky_bisect.py

The history is made up. A commit is as suspect as it has changed lines, and ten times more so if it
touched the failing module. The culprit is drawn by that measure.
"""

import math
import random
from bisect import bisect_left
from itertools import count

from alphafast.variations import Search

COMMITS, TRIALS = 500, 1000
# A broken build still passes this often. A good one always does.
FLAKINESS = 0.4
ERROR = 0.01


def history(rng):
    """Each commit's weight, oldest first."""
    lines = (math.ceil(rng.lognormvariate(3, 1.3)) for _ in range(COMMITS))
    return {f"{rng.getrandbits(28):07x}": n * (10 if rng.random() < 0.1 else 1) for n in lines}


def search(suspicion, fails):
    """The culprit is before a commit exactly when that commit's parent is broken."""
    commits = list(suspicion)
    parent = dict(zip(commits[1:], commits))
    finder = Search(suspicion, symbols=commits, noise=(FLAKINESS, 0), error=ERROR)
    return finder.run(lambda commit: fails(parent[commit]))


def bisect(commits, fails, repeats):
    """As `git bisect run` with a loop around the test, which stops at its first failure."""

    def is_broken(commit):
        return any(fails(commit) for _ in range(repeats))

    return commits[bisect_left(commits, True, hi=len(commits) - 1, key=is_broken)]


def repeats_needed(suspicion):
    """The fewest that keep bisection's error within ERROR. It errs if any broken build passes."""

    def broken_builds_met(culprit):
        met = []
        bisect(range(COMMITS), lambda i: met.append(i >= culprit) or i >= culprit, 1)
        return sum(met)

    total = sum(suspicion.values())
    chances = [(w / total, broken_builds_met(i)) for i, w in enumerate(suspicion.values())]
    return next(
        r for r in count(1) if sum(p * (1 - FLAKINESS**r) ** met for p, met in chances) >= 1 - ERROR
    )


def measure(find, suspicion, trials):
    """The mean number of runs, and the share of wrong results."""
    rng, place = random.Random(1), {commit: i for i, commit in enumerate(suspicion)}
    runs = wrong = 0
    for culprit in rng.choices(list(suspicion), list(suspicion.values()), k=trials):

        def fails(commit, culprit=culprit):
            nonlocal runs
            runs += 1
            return place[commit] >= place[culprit] and rng.random() >= FLAKINESS

        wrong += find(fails) != culprit
    return runs / trials, wrong / trials


def main(trials=TRIALS):
    suspicion = history(random.Random(0))
    repeats, even = repeats_needed(suspicion), dict.fromkeys(suspicion, 1)
    finders = {
        f"bisection, {repeats} tries": lambda fails: bisect(list(suspicion), fails, repeats),
        "Search, even weights": lambda fails: search(even, fails),
        "Search, by suspicion": lambda fails: search(suspicion, fails),
    }
    results = {name: measure(find, suspicion, trials) for name, find in finders.items()}
    for name, (runs, wrong) in results.items():
        print(f"{name:22}{runs:5.1f} runs, {wrong:.1%} wrong")
    return results


if __name__ == "__main__":
    main()
