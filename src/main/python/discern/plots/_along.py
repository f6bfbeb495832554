"""Scores as lines along the training size or an axis of the grid, with what belongs beside them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from discern import _labels
from discern._selection import Selection
from discern.plots._lines import Lines, on_scale, places_of, scale
from discern.plots._sheet import Sheet, Wording, size_of
from discern.plots._style import CHANCE, GREY, Look, looks

_LANE = 4.5  # The points between the bars of two pipelines.
_BAR: dict[str, Any] = {"linewidth": 2.2, "solid_capstyle": "butt"}


@dataclass(frozen=True)
class LineAxis:
    """An axis of the grid that has an order.

    Attributes:
        positions: Where its values stand, if they are not numbers themselves.
    """

    label: str
    positions: dict[str, float] | None = None
    over_time: bool = False

    def placed(self, rows: pd.DataFrame, column: str) -> pd.DataFrame:
        """The rows with the positions in this axis's column."""
        return rows.assign(**{column: rows[column].map(self.positions)}) if self.positions else rows


def line_axes(selection: Selection) -> dict[str, LineAxis]:
    """Those that the engine lists. In a folder of an earlier release, the numeric ones."""
    results = selection.results
    if not selection.has("line_axes"):
        kinds = results.table("summary", results.axes).select_dtypes("number")
        return {name: LineAxis(_labels.column_label(name)) for name in kinds.columns}
    found = {}
    for name, rows in results.table("line_axes").groupby("axis", sort=False):
        named = dict(zip(rows["value"], rows["position"], strict=True))
        label = _labels.column_label(rows["label"].iloc[0])
        found[str(name)] = LineAxis(
            "Length of each test epoch (s)" if _is_test_length(selection, str(name)) else label,
            named if rows["value"].notna().all() else None,
            bool(rows["over_time"].iloc[0]),
        )
    return found


def _is_test_length(selection: Selection, axis: str) -> bool:
    """Whether an axis gives the protocol's `test-seconds`."""
    if not selection.has("trial_times"):
        return False
    times = selection.results.table("trial_times")
    return len(times) > 0 and list(times[axis]) == list(times[selection.column("test_seconds")])


def draw_along(
    selection: Selection, sheet: Sheet, metric: str, x: str, axis: LineAxis | None
) -> None:
    if axis:
        sheet.parts = [axis.placed(part, x) for part in sheet.parts]
    rows = pd.concat(sheet.parts)
    own = looks(selection.results.pipelines)
    foretold = _foretold(selection, rows, metric) if x == "train_size" else rows[:0]
    if len(foretold):
        own = {name: replace(look, dashes="-") for name, look in own.items()}
    lines = Lines(x, places_of(rows[x]), own)
    legend = lines.legend(rows)
    logarithmic = False
    for panel, part in sheet.open():
        lines.draw(panel, part)
        _continue(panel, part, _of_panel(selection, foretold, part, x), own)
        if not lines.named:
            logarithmic = scale(panel, sorted({*lines.places, *foretold[x]}))
    if len(foretold):
        legend["extrapolated"] = Look(GREY, dashes="--").handle()
    legend |= _chance(selection, sheet, lines, always=bool(axis and axis.over_time))
    label = axis.label if axis else _labels.column_label(x)
    columns = [lines.names] * len(sheet.panels)
    wording = Wording(on_scale(label, logarithmic), _labels.metric_label(metric), legend, columns)
    if axis and selection.has("above_chance") and selection.results.goals[metric] != "none":
        _finish_with_stretches(selection, sheet, wording, metric, lines)
    else:
        sheet.finish(wording)


def _of_panel(selection: Selection, rows: pd.DataFrame, part: pd.DataFrame, x: str) -> pd.DataFrame:
    """The rows of another table that belong to a panel's setting and pipelines."""
    keys = [*selection.results.axes, "subject", *(["train_size"] if selection.has_curves else [])]
    for key in keys:
        if key != x:
            value = part[key].iloc[0]
            rows = rows[rows[key].isna() if pd.isna(value) else rows[key] == value]
    return rows[rows["pipeline"].isin(part["pipeline"])]


def _foretold(selection: Selection, rows: pd.DataFrame, metric: str) -> pd.DataFrame:
    if not selection.has("extrapolations") or "train_size" in selection.chosen:
        return rows[:0]
    later = selection.results.table("extrapolations").dropna(subset="mean")
    keys = [*selection.results.axes, "subject", "pipeline"]
    return later[later["metric"] == metric].merge(rows[keys].drop_duplicates())


def _continue(panel: Axes, rows: pd.DataFrame, later: pd.DataFrame, own: dict[Any, Look]) -> None:
    """Continues each pipeline's curve from its last score."""
    for name, foretold in later.groupby("pipeline"):
        last = rows[rows["pipeline"] == name].dropna(subset="mean").nlargest(1, "train_size")
        points = pd.concat([last, foretold[foretold["train_size"] > last["train_size"].max()]])
        x, colour = points["train_size"], own[name].colour
        panel.plot(x, points["mean"], "--", color=colour)
        panel.fill_between(x, points["ci_low"], points["ci_high"], color=colour, alpha=0.06, lw=0)


def _chance(selection: Selection, sheet: Sheet, lines: Lines, always: bool) -> dict[str, Artist]:
    """Draws the chance level, unless it is so far off that the lines would be pressed flat."""
    column = selection.column("chance")
    if column not in sheet.parts[0]:
        return {}
    low, high = sheet.panels[0].get_ylim()
    known = pd.concat(sheet.parts)[column].dropna()
    if known.empty or not (always or (abs(known - (low + high) / 2) < high - low).any()):
        return {}
    for panel, part in zip(sheet.panels, sheet.parts, strict=True):
        level = part.groupby(lines.x)[column].first().reindex(lines.places).astype(float)
        if level.nunique() == 1:
            panel.axhline(level.max(), zorder=1, **CHANCE.options())
        else:
            at = np.arange(len(level)) if lines.named else level.index
            panel.plot(at, level.to_numpy(), zorder=1, **CHANCE.options())
    return {"chance level": CHANCE.handle()}


def _finish_with_stretches(
    selection: Selection, sheet: Sheet, wording: Wording, metric: str, lines: Lines
) -> None:
    """Puts a bar under each stretch above chance, in a lane for each pipeline that has one."""
    stored = selection.results.table("above_chance")
    stored = stored[(stored["metric"] == metric) & (stored[selection.column("axis")] == lines.x)]
    ends = [selection.column("first"), selection.column("last")]
    low, high = lines.places[0], lines.places[-1]
    stored = stored[(stored[ends[1]] >= low) & (stored[ends[0]] <= high)]
    stretches = [_of_panel(selection, stored, part, lines.x) for part in sheet.parts]
    marked = set(pd.concat(stretches)["pipeline"])
    lanes = [name for name in pd.concat(sheet.parts)["pipeline"].unique() if name in marked]
    for panel, rows in zip(sheet.panels, stretches, strict=True):
        for name, first, last in rows[["pipeline", *ends]].itertuples(index=False):
            rise = _LANE * (len(lanes) - lanes.index(name))
            lane = offset_copy(panel.get_xaxis_transform(), sheet.figure, 0, rise, "points")
            look = replace(lines.looks[name], dashes="-").options() | _BAR
            span = [max(first, low), min(last, high)]
            panel.add_artist(Line2D(span, [0, 0], transform=lane, gid="above-chance", **look))
    key = "above chance" if lanes else "nowhere above chance"
    wording.legend = {
        **wording.legend,
        key: Line2D([], [], color=GREY, visible=bool(lanes), **_BAR),
    }
    room = _LANE * (len(lanes) + 0.5) if lanes else 0
    sheet.finish(wording, extra=room)
    bottom, top = sheet.panels[0].get_ylim()
    share = min(0.5, room / size_of(sheet.panels[0])[1])
    # The lanes are no part of the scale, so it has no ticks there.
    sheet.panels[0].set_yticks([y for y in sheet.panels[0].get_yticks() if bottom <= y <= top])
    sheet.panels[0].set_ylim(bottom - (top - bottom) * share / (1 - share), top)
