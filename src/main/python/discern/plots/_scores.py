"""Each pipeline's scores: side by side, subject by subject, or along an axis."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from discern import _labels
from discern._selection import Selection, Source, unknown
from discern.plots import _rows
from discern.plots._along import draw_along, line_axes
from discern.plots._sheet import Sheet, Wording
from discern.plots._style import CHANCE, Look, looks, styled

_ESTIMATE = ["mean", "ci_low", "ci_high"]
# With more pipelines than these, a subject's row has no room for their intervals.
_MOST_INTERVALS = 5


@styled
def scores(
    results: Source,
    metric: str | None = None,
    *,
    x: str | None = None,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure | None:
    """Mean scores with their intervals, over subjects unless some are chosen.

    Along a numeric axis of the grid, bars mark the stretches that are above chance. What
    `extrapolate` foretells is dashed. Without any score, there is no figure.

    Args:
        metric: Default: the study's first.
        x: `train_size`, an axis of the grid, or `pipeline` to set them side by side. Default: the
            time of `over-time`, else the training size, else a numeric axis, whichever varies.
    """
    sheet = draw_scores(Selection(results, chosen), metric, x, ax, width)
    return None if sheet is None else sheet.figure


def draw_scores(
    selection: Selection, metric: str | None, x: str | None, ax: Axes | None, width: float | None
) -> Sheet | None:
    metric = selection.metric(metric)
    known = ["train_size", *selection.results.axes, "pipeline"]
    if x is not None and x not in known:
        raise unknown("axis", x, known)
    rows = selection.means("summary")
    rows = rows[rows["metric"] == metric]
    if rows["mean"].isna().all():
        return None
    varying = selection.settings(rows)
    lines = line_axes(selection)
    over_time = [name for name, axis in lines.items() if axis.over_time]
    x = x or next((c for c in [*over_time, "train_size", *lines] if c in varying), "pipeline")
    _note_failures(selection, rows)
    sheet = Sheet(rows, [name for name in varying if name != x], ax, width, selection.notes)
    if x == "pipeline":
        _side_by_side(selection, sheet, metric)
    else:
        draw_along(selection, sheet, metric, x, lines.get(x))
    return sheet


def _note_failures(selection: Selection, rows: pd.DataFrame) -> None:
    if failed := rows["failed"].sum():
        selection.notes.append(f"without {failed} failed fit{'s' * int(failed > 1)}")


def _side_by_side(selection: Selection, sheet: Sheet, metric: str) -> None:
    own = looks(selection.results.pipelines)
    opened, heights = _rows.open_rows(sheet, [list(part["pipeline"]) for part in sheet.parts], 13)
    for panel, part in opened:
        at = range(len(part))
        _rows.intervals(panel, at, part, _ESTIMATE, [own[name] for name in part["pipeline"]])
        for row in np.flatnonzero(part["mean"].isna()):
            _rows.remark(panel, int(row), "no score")
    legend = _chance(selection, sheet, "pipeline")
    sheet.finish(Wording(_labels.metric_label(metric), legend=legend), heights)


def _chance(selection: Selection, sheet: Sheet, row: str) -> dict[str, Artist]:
    """Sets the panels' range, and draws each row's chance level if that lies near it."""
    column = selection.column("chance")
    levels: list[Any] = [
        part.groupby(row, sort=False, dropna=False)[column].first() if column in part else []
        for part in sheet.parts
    ]
    _rows.share_range(sheet.panels)
    low, high = sheet.panels[0].get_xlim()
    near = [v for own in levels for v in own if abs(v - (low + high) / 2) < high - low]
    _rows.share_range(sheet.panels, *near)
    if not near:
        return {}
    for panel, own in zip(sheet.panels, levels, strict=True):
        edges = np.repeat(np.arange(len(own) + 1) - 0.5, 2)[1:-1]
        panel.plot(np.repeat(np.array(own, float), 2), edges, **CHANCE.options())
    return {"chance level": CHANCE.handle()}


@styled
def subjects(
    results: Source,
    metric: str | None = None,
    *,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """Each subject's scores and the mean over subjects, by default at the largest training size.

    Intervals are drawn for up to five pipelines.
    """
    selection = Selection(results, chosen)
    metric = selection.metric(metric)
    rows = selection.rows("summary")
    if "subject" not in selection.chosen and selection.has("summary_across_subjects"):
        means = selection.means("summary")
        rows = pd.concat([rows, means[means["subject"].isna()]], ignore_index=True)
    rows = selection.at_largest_size(rows[rows["metric"] == metric])
    _note_failures(selection, rows[rows["subject"].notna()])
    own = {
        name: replace(look, dashes="none")
        for name, look in looks(selection.results.pipelines).items()
    }
    names = list(rows["pipeline"].unique())
    crowded = len(names) > _MOST_INTERVALS
    if crowded:
        selection.notes.append(f"no intervals with more than {_MOST_INTERVALS} pipelines")
    by = [name for name in selection.settings(rows) if name != "subject"]
    sheet = Sheet(rows, by, ax, width, selection.notes)
    people = [list(part["subject"].dropna().unique()) for part in sheet.parts]
    labels = [
        each + ["Mean"] * bool(part["subject"].isna().any())
        for each, part in zip(people, sheet.parts, strict=True)
    ]
    opened, heights = _rows.open_rows(sheet, labels, 16 if crowded else 4.5 * len(names) + 4)
    for (panel, part), each in zip(opened, people, strict=True):
        _draw_subjects(panel, part, each, {name: own[name] for name in names}, crowded)
    legend = {name: own[name].handle() for name in names} | _chance(selection, sheet, "subject")
    return sheet.finish(Wording(_labels.metric_label(metric), "Subject", legend), heights)


def _draw_subjects(
    panel: Axes, rows: pd.DataFrame, people: list[str], own: dict[str, Look], crowded: bool
) -> None:
    row = rows["subject"].map({name: i for i, name in enumerate(people)}).fillna(len(people))
    within = {name: 0.75 * ((i + 0.5) / len(own) - 0.5) for i, name in enumerate(own)}
    at = row.astype(float) + rows["pipeline"].map(within).astype(float)
    columns = _ESTIMATE[:1] if crowded else _ESTIMATE
    _rows.intervals(panel, at, rows, columns, [own[name] for name in rows["pipeline"]])
    # Stripes keep a subject's marks together, where a line through them would not.
    panel.grid(False)
    for stripe in range(0, int(row.max()) + 1, 2):
        panel.axhspan(stripe - 0.5, stripe + 0.5, color="#f1f1f1", linewidth=0, zorder=0)
    if row.max() == len(people):
        _rows.rule_above(panel, len(people))
