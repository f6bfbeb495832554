"""What the notebooks share: reading result folders, running missing jobs, and drawing curves."""

import json
import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

HOME = Path(__file__).resolve().parent.parent
FORMAT_VERSION = 1

# Okabe and Ito's colours, which colour-blind readers tell apart. Markers cycle at another length.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
MARKERS = "osD^vP"

# Names come from users, so a pair of dollar signs in one is no formula.
plt.rcParams.update(
    {"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}
)


class Results:
    """A result folder on this machine."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder).expanduser()
        if not (self.folder / "outline.json").is_file():
            raise FileNotFoundError(
                f"{self.folder} holds no finished study. Make or finish it with: "
                f"discern run STUDY --out {shlex.quote(str(self.folder))}"
            )
        outline = json.loads((self.folder / "outline.json").read_text(encoding="utf-8"))
        if outline["format_version"] > FORMAT_VERSION:
            raise ValueError(f"{self.folder} was written by a newer discern; use its notebooks.")
        self.name: str = outline["name"]
        self.axes: list[str] = outline["axes"]
        self.pipelines: list[str] = outline["pipelines"]
        self.findings: list[str] = outline["findings"]
        self.methods: str = outline["methods"]
        self.goals: dict[str, str] = {m["name"]: m["goal"] for m in outline["measures"]}

    def tables(self) -> list[str]:
        """The names of the tables in the folder."""
        return sorted({file.parent.name for file in self.folder.glob("[!_.]*/*.parquet")})

    def table(self, name: str, columns: list[str] | None = None) -> pd.DataFrame:
        """A table, or only some of its columns."""
        return pd.read_parquet(self.folder / name, columns=columns)

    def summary(self, *metrics: str) -> pd.DataFrame:
        """The summary's rows of these metrics, with the pipelines in the study's order."""
        if unknown := [metric for metric in metrics if metric not in self.goals]:
            raise ValueError(f"{self.folder} has the metrics {list(self.goals)}, not {unknown}.")
        rows = self.table("summary")
        rank = {name: place for place, name in enumerate(self.pipelines)}
        return rows[rows["metric"].isin(metrics)].sort_values(
            "pipeline", key=lambda names: names.map(rank), kind="stable", ignore_index=True
        )

    def to_moabb(self, metric: str, train_size: int | None = None) -> pd.DataFrame:
        """Mean scores in MOABB's columns, at one training size (default: each subject's largest).

        MOABB averages the rows of a subject, so sizes are never mixed, and each cell of the grid
        is a dataset of its own. A pipeline without a successful fit has the score NaN.
        """
        rows = self.summary(metric)
        if self.goals[metric] != "higher":
            raise ValueError(f"MOABB takes a higher score for a better one, unlike {metric}.")
        unit = [*self.axes, "subject"]
        sizes = rows["train_size"]
        largest = rows.groupby(unit, dropna=False)["train_size"].transform("max")
        rows = rows[sizes == (largest if train_size is None else train_size)]
        if rows.empty:
            raise ValueError(f"The training sizes are {sorted(set(sizes))}, not {train_size}.")
        keys = [*unit, "train_size", "pipeline"]
        scores = self.table("scores", [*keys, "train_count", "test_count"])
        rows = rows.merge(scores.groupby(keys, dropna=False).mean().reset_index(), "left", keys)
        cells = [_caption(rows.iloc[[i]], self.axes) for i in range(len(rows))]
        return pd.DataFrame(
            {
                "score": rows["mean"],
                "time": np.nan,
                "samples": rows["train_count"],
                "samples_test": rows["test_count"],
                "n_classes": np.nan,
                "subject": rows["subject"],
                "session": "all",
                "channels": np.nan,
                "n_sessions": np.nan,
                "dataset": [f"{self.name} ({cell})" if cell else self.name for cell in cells],
                "pipeline": rows["pipeline"],
            }
        )


def simulated(job: str) -> Results:
    """The results of a shipped job, which is run first if they are missing."""
    if refusal := _run_if_missing(job):
        raise RuntimeError(refusal)
    return Results(_folder(job))


def recorded(job: str, recordings: str) -> Results | None:
    """The same for a job on recordings. Without them, it says how to get them and gives None."""
    data = Path(os.environ.get("DISCERN_DATA") or HOME / "jobs" / "data").absolute() / recordings
    if refusal := _run_if_missing(job, "--data", str(data)):
        print(f"{refusal}\nPut the recordings into {data}, and run this cell again.")
        return None
    return Results(_folder(job))


def _folder(job: str) -> Path:
    return Path(os.environ.get("DISCERN_RESULTS") or HOME / "results").absolute() / job


def _run_if_missing(job: str, *options: str) -> str | None:
    """Gives discern's message if it refuses the study or its data."""
    folder = _folder(job)
    if (folder / "outline.json").is_file():
        return None
    study = HOME / "jobs" / f"{job}.yaml"
    command = [str(HOME / "discern"), "run", str(study), "--out", str(folder), *options]
    print("Running", shlex.join(command), flush=True)
    run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if run.returncode not in (0, 2):
        raise RuntimeError(run.stderr.strip())
    return run.stderr.strip() if run.returncode else None


def panels(rows: pd.DataFrame, by: Sequence[str]) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A figure with a titled panel for each combination of the columns `by`, and their rows."""
    parts = [part for _, part in rows.groupby(list(by), dropna=False)] if by else [rows]
    columns = 2 if len(parts) == 4 else max(1, min(3, len(parts)))
    lines = max(1, -(-len(parts) // columns))
    size = (3.6 * columns + 2.6, 3 * lines + 0.6)
    figure, grid = plt.subplots(lines, columns, figsize=size, squeeze=False, layout="constrained")
    for spare in grid.flat[len(parts) :]:
        spare.remove()
    pairs = list(zip(grid.flat, parts, strict=False))
    for panel, part in pairs:
        panel.set_title(_caption(part, by, "\n" if len(by) > 2 else ", "), fontsize="medium")
    return figure, pairs


def _caption(rows: pd.DataFrame, columns: Sequence[str], separator: str = ", ") -> str:
    return separator.join(f"{column} = {rows[column].iloc[0]}" for column in columns)


def curves(
    rows: pd.DataFrame,
    x: str,
    label: str,
    *,
    y: Sequence[str] = ("mean", "ci_low", "ci_high"),
    series: str = "pipeline",
    by: Sequence[str] = (),
    dashed: Sequence[str] = (),
) -> list[Axes]:
    """A line per series against `x`, in a panel per combination of `by`.

    `y` names the value and, if there is a band, its ends. The series in `dashed` are theory. Rows
    are never averaged here: two for one point are an error.
    """
    if rows.duplicated([*by, series, x]).any():
        raise ValueError(f"Several rows share a point; select some, or add a column to by={by}.")
    rank = {name: place for place, name in enumerate(rows[series].unique())}
    numeric = pd.api.types.is_numeric_dtype(rows[x])
    ticks = sorted(rows[x].dropna().unique()) if numeric else list(rows[x].unique())
    figure, pairs = panels(rows, by)
    legend = {}
    for panel, part in pairs:
        for name, own in part.groupby(series, sort=False):
            points = own.set_index(x)[list(y)].reindex(ticks).astype(float)
            at = np.array(ticks if numeric else range(len(ticks)), dtype=float)
            if not numeric and series != x and series not in by:
                at += 0.3 * (rank[name] + 0.5) / len(rank) - 0.15
            colour = COLOURS[rank[name] % len(COLOURS)]
            style = "--" if name in dashed else MARKERS[rank[name] % len(MARKERS)] + "-"
            (legend[name],) = panel.plot(at, points[y[0]], style, color=colour, markersize=4)
            if len(y) == 3:
                panel.vlines(at, points[y[1]], points[y[2]], color=colour, alpha=0.5)
            if len(y) == 3 and numeric:
                panel.fill_between(at, points[y[1]], points[y[2]], color=colour, alpha=0.12, lw=0)
        if not numeric:
            panel.set_xticks(range(len(ticks)), map(str, ticks), rotation=40, ha="right")
        elif ticks and 0 < 8 * ticks[0] <= ticks[-1]:
            panel.set_xscale("log")
            panel.minorticks_off()
            panel.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        if len(ticks) <= 7 and pd.api.types.is_integer_dtype(rows[x]):
            panel.set_xticks(ticks)
        panel.set(xlabel=x.replace("_", " "), ylabel=label)
    figure.legend(legend.values(), map(str, legend), loc="outside right upper", frameon=False)
    return [panel for panel, _ in pairs]
