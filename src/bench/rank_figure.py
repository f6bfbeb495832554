"""Draws the README's figure from the results of jobs/rank-p300.yaml: RESULTS FIGURE.svg."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

COLOURS = {
    "transfer-erp": "#d55e00",
    "pooled Toeplitz": "#e69f00",
    "auto-erp": "#0072b2",
    "Toeplitz": "#009e73",
}
SIZES = [0, 25, 50, 100, 200, 400]
ROUNDS = 3


def draw(panel: Axes, rows: pd.DataFrame, value: str, title: str) -> None:
    means = rows.pivot_table(index="train_size", columns="pipeline", values=value).reindex(SIZES)
    places = range(len(SIZES))
    others = panel.plot(places, means.drop(columns=list(COLOURS)), color="#c8c8c8", linewidth=0.8)
    others[0].set_label(f"{len(others)} other pipelines")
    for pipeline, colour in COLOURS.items():
        panel.plot(places, means[pipeline], "o-", color=colour, markersize=3, label=pipeline)
    panel.set_xticks(places, [str(size) for size in SIZES])
    panel.set(title=title, xlim=(-0.3, len(SIZES) - 0.7), ylim=(0.4, 1.02))
    panel.spines[["top", "right"]].set_visible(False)


def main(results: Path, target: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "font.size": 9, "svg.hashsalt": "discern"})
    figure, grid = plt.subplots(2, 3, figsize=(10, 5.4), layout="constrained")
    *panels, last = grid.ravel()
    summary = pd.read_parquet(results / "summary")
    for panel, (name, rows) in zip(panels, summary.groupby("dataset", sort=False), strict=True):
        count = rows["subject"].nunique()
        draw(panel, rows, "mean", f"{name}, {count} subject{'s' * (count > 1)}")
        panel.set_ylabel("mean AUC")
    letters = pd.read_parquet(results / "speller_across_subjects")
    keys = letters[(letters["dataset"] == "keys") & (letters["rounds"] == ROUNDS)]
    draw(last, keys, "accuracy", f"keys, selections after {ROUNDS} rounds")
    last.set(ylabel="share right", ylim=(0.1, 1.02))
    figure.supxlabel("the subject's own training trials", fontsize=9)
    figure.legend(*last.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    figure.savefig(target, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
