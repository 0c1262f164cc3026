"""Draws the manual's two charts from the last benchmark run: python bench/chart.py"""

import json
from pathlib import Path

import matplotlib.pyplot as plt

ROOT = Path(__file__).parents[1]
TABLES = json.loads((ROOT / "build" / "bench.json").read_text())
OURS, PEER, YARDSTICK = "#1f5fa8", "#c4571f", "#767676"
SETS = {
    "ip-ranges": "sizes of IPv4 ranges",
    "byte-pairs": "byte pairs of words",
    "words-4-grams": "4-grams of words",
    "wiki-4-grams": "4-grams of titles",
    "wiki-6-grams": "6-grams of titles",
}


def new_chart(title, across):
    figure, axes = plt.subplots(figsize=(6.6, 3.4), layout="constrained")
    axes.set_title(title, loc="left")
    axes.set(xlabel=f"{across}, on a logarithmic scale", xscale="log")
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def save(figure, name):
    figure.savefig(ROOT / "docs" / name, metadata={"Date": None, "Creator": None})


def lengths():
    figure, axes = new_chart("Optimal lengths of real weights", "nanoseconds a symbol")
    rows = [TABLES["Real weights against SDSL"][name] for name in SETS]
    series = [
        ("alphafast", "auto", OURS),
        ("np.sort", "np.sort", YARDSTICK),
        ("SDSL", "SDSL", PEER),
    ]
    for i, (label, column, colour) in enumerate(series):
        times = [row[f"{column}, ns"] for row in rows]
        places = [k + 0.28 * (i - 1) for k in range(len(rows))]
        bars = axes.barh(places, times, 0.26, color=colour, label=label)
        axes.bar_label(bars, [f"{t:,.{int(t < 100)}f}" for t in times], padding=3, fontsize=8)
    axes.set(yticks=range(len(rows)), yticklabels=SETS.values(), xlim=(1, 20_000))
    axes.invert_yaxis()
    figure.legend(loc="outside lower right", ncols=3, frameon=False)
    save(figure, "speed.svg")


def keys():
    figure, axes = new_chart("Key size against decoding time", "time to decode, over FSST's")
    points = {"FSST (keeps no order)": (1, 1, (0, 9))}
    for label, method, row, offset in [
        ("intervals, check=False", "intervals", "intervals unchecked", (0, -15)),
        ("intervals", "intervals", "intervals", (8, 9)),
        ("prefix", "prefix", "prefix", (0, 9)),
        ("arithmetic", "arithmetic", "arithmetic", (0, 9)),
    ]:
        time = TABLES["Key speed"][f"{row}, times as long"]["decode, sorted"]
        points[label] = time, 1 / TABLES["Key methods"][method]["ratio over FSST's"], offset
    for label, (time, size, offset) in points.items():
        axes.plot(time, size, "o", color=PEER if "FSST" in label else OURS)
        axes.annotate(label, (time, size), offset, textcoords="offset points", ha="center")
    axes.set(xlim=(0.6, 20), xticks=[1, 2, 5, 10, 20], ylim=(0.6, 1.08))
    axes.set_ylabel("size of the keys, over FSST's")
    axes.minorticks_off()
    save(figure, "keys.svg")


plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "alphafast", "font.size": 9})
lengths()
keys()
