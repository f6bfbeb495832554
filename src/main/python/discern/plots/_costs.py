"""What a pipeline costs its user: training trials, and a speller's rounds of flashes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from discern import _labels
from discern._selection import Selection, Source, unknown
from discern.plots import _rows
from discern.plots._lines import Lines, on_scale, places_of, scale
from discern.plots._sheet import Sheet, Wording
from discern.plots._style import COLOURS, Look, looks, styled

_REACHED = Look(COLOURS[0], "o")
_AT_MOST = Look(COLOURS[0], "<", filled=False)
_UNBOUNDED = Look(COLOURS[0], dashes=":")

_SPELLER = {
    "accuracy": ("Selections right (proportion)", ["accuracy", "ci_low", "ci_high"]),
    "bits_per_minute": ("Bit rate (bits/min)", ["bits_per_minute"]),
}


@styled
def calibration(
    results: Source,
    score: float | None = None,
    *,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """The training trials that each pipeline needs to reach a score, with their intervals.

    Args:
        score: One of the study's `calibration` scores. Default: the one that its findings name.
    """
    selection = Selection(results, chosen)
    selection.choose("target_score", score)
    rows = selection.means("calibration", "several training sizes")
    telling = rows["target_score"] == selection.results._json("outline.json").get("telling_score")
    if "target_score" not in selection.chosen and telling.any():
        rows = rows[telling]
    by = selection.settings(rows, "metric", "target_score")
    sheet = Sheet(rows, by, ax, width, selection.notes)
    opened, heights = _rows.open_rows(sheet, [list(part["pipeline"]) for part in sheet.parts], 13)
    sizes = sorted(selection.results.table("summary", ["train_size"])["train_size"].unique())
    legend: dict[str, Artist] = {}
    for panel, part in opened:
        logarithmic = scale(panel, sizes)
        legend |= _draw_costs(panel, part, sizes)
    goal = rows["target_score"].iloc[0], _labels.metric_name(rows["metric"].iloc[0])
    target = "the score" if {"metric", "target_score"} & {*by} else f"{goal[1]} {goal[0]:g}"
    label = on_scale(f"Training trials to reach {target}", logarithmic)
    return sheet.finish(Wording(label, legend=legend), heights)


def _draw_costs(panel: Axes, rows: pd.DataFrame, sizes: list[int]) -> dict[str, Artist]:
    legend: dict[str, Artist] = {}
    needed, status = rows["trials_needed"].astype(float), rows["status"]
    ends = {"ci_low": sizes[0], "ci_high": sizes[-1]}
    at = np.arange(len(rows))
    for end, edge in ends.items():
        unbounded = (rows[end].isna() & (status == "reached")).to_numpy()
        if unbounded.any():
            panel.hlines(at[unbounded], needed[unbounded], edge, _UNBOUNDED.colour, ":", lw=0.9)
            legend["the interval has no end here"] = _UNBOUNDED.handle()
    smallest = status == "at smallest size"
    if smallest.any():
        legend["this many or fewer"] = _AT_MOST.handle()
    known = rows.assign(**{end: rows[end].astype(float).fillna(needed) for end in ends})
    marks = [_AT_MOST if first else _REACHED for first in smallest]
    _rows.intervals(panel, at, known, ["trials_needed", *ends], marks)
    for row in np.flatnonzero(needed.isna()):
        _rows.remark(panel, int(row), status.iloc[row])
    return legend


@styled
def speller(
    results: Source,
    value: str = "accuracy",
    *,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """A speller's selections after each round of flashes, by default at the largest size.

    Args:
        value: `accuracy` with its interval, or Wolpaw's `bits_per_minute`.
    """
    if value not in _SPELLER:
        raise unknown("value", value, _SPELLER)
    label, columns = _SPELLER[value]
    selection = Selection(results, chosen)
    rows = selection.means("speller", "data.speller, and whole selections in the test sets")
    if rows[value].isna().all():
        raise ValueError("A bit rate needs data.speller.seconds-per-flash.")
    rows = selection.at_largest_size(rows)
    selection.note_missing(rows)
    sheet = Sheet(rows, selection.settings(rows), ax, width, selection.notes)
    lines = Lines(
        "rounds", places_of(rows["rounds"]), looks(selection.results.pipelines), y=columns
    )
    for panel, part in sheet.open():
        lines.draw(panel, part)
        panel.set_xticks(places_of(part["rounds"]))
    sheet.panels[0].set_ylim(0, 1.03 if value == "accuracy" else None)
    return sheet.finish(Wording(_labels.column_label("rounds"), label, lines.legend(rows)))
