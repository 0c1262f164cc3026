"""Draws docs/speed.svg from the last benchmark run: python bench/chart.py"""

import json
from pathlib import Path

import matplotlib.pyplot as plt
from families import FAMILIES

ROOT = Path(__file__).parents[1]
rows = json.loads((ROOT / "build" / "bench.json").read_text())["Optimal lengths against SDSL"]

plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "alphafast", "font.size": 9})
figure, axes = plt.subplots(figsize=(6.4, 3.4), layout="constrained")
names = sorted(FAMILIES, key=lambda name: rows[name]["auto, times faster"])
bars = axes.barh(names, [rows[name]["auto, times faster"] for name in names], color="#3b6ea5")
labels = [
    f"{rows[name]['auto, times faster']:.0f}×  ({rows[name]['auto, ns']:.0f} ms)" for name in names
]
axes.bar_label(bars, labels, padding=4)
axes.set_title("Times faster than SDSL's Hu–Tucker: a million weights, one thread", loc="left")
axes.margins(x=0.2, y=0.02)
axes.spines[["top", "right"]].set_visible(False)
figure.savefig(ROOT / "docs" / "speed.svg", metadata={"Date": None, "Creator": None})
