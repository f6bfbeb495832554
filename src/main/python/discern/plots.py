"""Figures of a study's tables, drawn with Matplotlib."""

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import ParamSpec, TypeVar

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from discern._results import Results, caption

# Okabe and Ito's colours, which colour-blind readers tell apart. Markers cycle at another length.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
MARKERS = "osD^vP"

MOST_PANELS = 12
MOST_PAIRS = 28

_P = ParamSpec("_P")
_T = TypeVar("_T")


def _styled(draw: Callable[_P, _T]) -> Callable[_P, _T]:
    """Names come from users, so a pair of dollar signs in one is no formula."""

    @functools.wraps(draw)
    def styled(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        # This loads the backend. Loaded within the context, that of Jupyter would lose its settings
        # at the end of it, and show no later figure.
        plt.draw_if_interactive()  # type: ignore[no-untyped-call]
        with plt.rc_context(
            {"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}
        ):
            return draw(*args, **kwargs)

    return styled


@_styled
def scores(results: Results, metric: str | None = None) -> Figure | None:
    """Means with 95 % intervals in a panel per cell, over subjects if there are several.

    The default metric is the study's first. Without any score, there is no figure. What
    `extrapolate` foretells is dashed.
    """
    metric = metric or next(iter(results.goals))
    pooled = "summary_across_subjects" in results.tables()
    rows = results.metric(metric, table="summary_across_subjects" if pooled else "summary")
    if pooled and results.datasets:
        # A data set of one subject has no mean over subjects.
        each = results.metric(metric)
        rows = pd.concat([rows, each[~each["dataset"].isin(rows["dataset"])]], ignore_index=True)
    if rows["mean"].isna().all():
        return None
    rows, by, title = _first_panels(rows, results.axes)
    x = "train_size" if rows.duplicated([*by, "pipeline"]).any() else "pipeline"
    drawn = curves(rows, x, metric, by=by)
    if x == "train_size" and "extrapolations" in results.tables():
        _continue(drawn, rows, results.metric(metric, table="extrapolations"), by)
    return _titled(drawn, title)


def _continue(drawn: list[Axes], rows: pd.DataFrame, foretold: pd.DataFrame, by: list[str]) -> None:
    """Continues each pipeline's curve from its last score."""
    # The mean over subjects has no subject, and a single subject has no such mean.
    pooled = foretold.groupby([*by, "pipeline"], dropna=False)["subject"].transform("nunique") > 1
    foretold = foretold[foretold["subject"].isna() | ~pooled].dropna(subset="mean")
    colours = dict(zip(rows["pipeline"].unique(), itertools.cycle(COLOURS), strict=False))
    for panel, part in zip(drawn, _parts(rows, by), strict=True):
        ticks = set(part["train_size"])
        for name, own in part.dropna(subset="mean").groupby("pipeline"):
            last = own.nlargest(1, "train_size")
            later = foretold.merge(last[[*by, "pipeline"]])
            points = pd.concat([last, later[later["train_size"] > last["train_size"].item()]])
            x, low, high = points["train_size"], points["ci_low"], points["ci_high"]
            panel.plot(x, points["mean"], "--", color=colours[name])
            panel.fill_between(x, low, high, color=colours[name], alpha=0.06, lw=0)
            ticks.update(x)
        panel.set_xticks(sorted(ticks))


@_styled
def differences(results: Results, metric: str | None = None) -> Figure | None:
    """Paired differences with 95 % intervals, in a panel per cell at its largest training size.

    A filled marker has the verdict `different`. Without any pair, there is no figure.
    """
    metric = metric or next(iter(results.goals))
    if "comparisons" not in results.tables():
        return None
    rows = results.table("comparisons")
    rows = rows[(rows["metric"] == metric) & rows["difference"].notna()]
    if rows.empty:
        return None
    if results.axes:
        largest = rows.groupby(results.axes, dropna=False)["train_size"].transform("max")
        rows = rows[rows["train_size"] == largest]
    else:
        rows = rows[rows["train_size"] == rows["train_size"].max()]
    rows, by, title = _first_panels(rows, results.axes)
    figure, pairs = panels(rows, by)
    verdict = "verdict_" if "verdict" in map(str.lower, results.axes) else "verdict"
    for panel, part in pairs:
        if len(part) > MOST_PAIRS:
            part = part.tail(MOST_PAIRS)
            title = (
                f"{title} The last {MOST_PAIRS} pairs.".strip() if "pairs" not in title else title
            )
        at = np.arange(len(part))
        sure = (part[verdict] == "different" if verdict in part else part["p_holm"] < 0.05).tolist()
        panel.axvline(0, color="grey", linewidth=0.8)
        panel.hlines(at, part["ci_low"], part["ci_high"], color=COLOURS[0])
        fill = np.where(sure, COLOURS[0], "white").tolist()
        panel.scatter(part["difference"], at, c=fill, edgecolors=COLOURS[0], zorder=3)
        panel.set_yticks(at, (part["pipeline_a"] + " − " + part["pipeline_b"]).tolist())
        panel.set_ylim(len(part) - 0.5, -0.5)
        panel.set_xlabel(f"{metric}, with {part['train_size'].iloc[0]} training trials")
    longest = min(MOST_PAIRS, max(len(part) for _, part in pairs))
    figure.set_figheight(figure.get_figheight() * max(0.45, (longest + 4) / 14))
    return _titled([panel for panel, _ in pairs], title)


@_styled
def forest(
    results: Results, a: str, b: str, metric: str | None = None, train_size: int | None = None
) -> Figure:
    """Pipeline a less b in each data set and in all together, in a panel per size and cell."""
    metric = metric or next(iter(results.goals))
    rows = results.table("meta_analysis")
    # Each combined row follows those that it is made of, whose sizes may differ from its own.
    combined = rows["dataset"].isna()
    rows["train_size"] = rows["train_size"].where(combined).bfill().astype(int)
    rows["dataset"] = rows["dataset"].fillna("all together")
    rows["combined"] = combined
    rows = rows[(rows["metric"] == metric) & rows["difference"].notna()]
    rows = rows[rows["pipeline_a"].isin([a, b]) & rows["pipeline_b"].isin([a, b])]
    rows = rows if train_size is None else rows[rows["train_size"] == train_size]
    if rows.empty:
        raise ValueError(f"meta_analysis has no such difference of {a!r} and {b!r} in {metric}.")
    sign = 1 if rows["pipeline_a"].iloc[0] == a else -1
    rows, by, title = _first_panels(rows, [*results.axes[1:], "train_size"])
    _, pairs = panels(rows, by)
    for panel, part in pairs:
        at = np.arange(len(part))
        colours = np.where(part["combined"], COLOURS[1], COLOURS[0]).tolist()
        panel.axvline(0, color="grey", linewidth=0.8)
        panel.hlines(at, sign * part["ci_low"], sign * part["ci_high"], colors=colours)
        panel.scatter(sign * part["difference"], at, c=colours, zorder=3)
        panel.set_yticks(at, (part["dataset"] + " (" + part["count"].astype(str) + ")").tolist())
        panel.set(ylim=(len(part) - 0.5, -0.5), xlabel=f"{a} − {b} in {metric}")
    return _titled([panel for panel, _ in pairs], title)


def _first_panels(rows: pd.DataFrame, axes: list[str]) -> tuple[pd.DataFrame, list[str], str]:
    by = [axis for axis in axes if rows[axis].nunique(dropna=False) > 1]
    if not by:
        return rows, by, ""
    panel = rows.groupby(by, dropna=False).ngroup()
    cut = f"The first {MOST_PANELS} of {panel.nunique()} cells."
    return rows[panel < MOST_PANELS], by, cut if panel.nunique() > MOST_PANELS else ""


def _titled(drawn: list[Axes], title: str) -> Figure:
    figure = drawn[0].get_figure()
    assert isinstance(figure, Figure)
    if title:
        figure.suptitle(title, fontsize="medium")
    return figure


@_styled
def _parts(rows: pd.DataFrame, by: Sequence[str]) -> list[pd.DataFrame]:
    return [part for _, part in rows.groupby(list(by), dropna=False)] if by else [rows]


def panels(rows: pd.DataFrame, by: Sequence[str]) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A figure with a titled panel for each combination of the columns `by`, and their rows."""
    parts = _parts(rows, by)
    columns = 2 if len(parts) == 4 else max(1, min(3, len(parts)))
    lines = max(1, -(-len(parts) // columns))
    size = (3.6 * columns + 2.6, 3 * lines + 0.6)
    figure, grid = plt.subplots(lines, columns, figsize=size, squeeze=False, layout="constrained")
    for spare in grid.flat[len(parts) :]:
        spare.remove()
    pairs = list(zip(grid.flat, parts, strict=False))
    for panel, part in pairs:
        panel.set_title(caption(part, by, "\n" if len(by) > 2 else ", "), fontsize="medium")
    return figure, pairs


@_styled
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
        elif len(ticks) > 2 and ticks[0] == 0 and 8 * ticks[1] <= ticks[-1]:
            panel.set_xscale("symlog", linthresh=ticks[1], linscale=0.4)
            panel.minorticks_off()
            panel.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        if len(ticks) <= 7 and pd.api.types.is_integer_dtype(rows[x]):
            panel.set_xticks(ticks)
        panel.set(xlabel=x.replace("_", " "), ylabel=label)
    figure.legend(legend.values(), map(str, legend), loc="outside right upper", frameon=False)
    return [panel for panel, _ in pairs]
