"""Draws series as lines with their intervals, along a numeric or a named axis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import offset_copy

from discern import _labels
from discern.plots._style import Look

# With more points than these, a line has a band for its intervals and only a few markers.
_SPARSE = 12
# More bands than these would hide each other.
_MOST_BANDS = 3


@dataclass(frozen=True)
class Lines:
    """How rows become lines.

    Attributes:
        places: The values of the column `x`, in order. Names stand at 0, 1, ...
        y: The column of the value and, if it has an interval, those of its ends.
    """

    x: str
    places: list[Any]
    looks: Mapping[Any, Look]
    series: str = "pipeline"
    y: Sequence[str] = ("mean", "ci_low", "ci_high")

    @property
    def named(self) -> bool:
        return not _are_numbers(self.places)

    @property
    def names(self) -> list[str]:
        return [_labels.value_text(place) for place in self.places] if self.named else []

    def draw(self, panel: Axes, rows: pd.DataFrame) -> None:
        """A line has a gap where its value is null, or where only other lines have a point."""
        groups = list(rows.groupby(self.series, sort=False))
        here = set(rows[self.x])
        places = [place for place in self.places if self.named or place in here]
        at = np.array(range(len(places)) if self.named else places, dtype=float)
        dense = len(places) > _SPARSE and not self.named
        banded = dense or (len(groups) <= _MOST_BANDS and not self.named)
        for rank, (name, own) in enumerate(groups):
            look = self.looks[name]
            value, *ends = own.set_index(self.x)[list(self.y)].reindex(places).to_numpy(float).T
            # Bars at one place are set side by side. Only their drawing moves, not their data.
            apart = ends and not dense and self.series != self.x
            shift = (rank - (len(groups) - 1) / 2) * min(2, 10 / len(groups)) if apart else 0
            shifted = offset_copy(panel.transData, panel.figure.figure, shift, units="points")
            where: dict[str, Any] = {"transform": shifted} if shift else {}
            if shift:
                panel.set_xmargin(0.07)
            marked = _marked(value, rank / len(groups)) if dense else None
            panel.plot(at, value, markevery=marked, label=str(name), **where, **look.options())
            if ends and banded:
                alpha = min(0.15, 0.4 / len(groups))
                panel.fill_between(
                    at, ends[0], ends[1], color=look.colour, alpha=alpha, lw=0, **where
                )
            if ends and not dense:
                alpha = max(0.3, min(0.7, 3.5 / len(groups))) if apart else 0.8
                panel.vlines(
                    at, ends[0], ends[1], color=look.colour, lw=0.5, alpha=alpha, zorder=1, **where
                )
            panel.update_datalim(
                [(x, y) for y_ in (value, *ends) for x, y in zip(at, y_, strict=True)]
            )
        if self.named:
            panel.set_xlim(-0.5, len(places) - 0.5)
        panel.autoscale_view()

    def legend(self, rows: pd.DataFrame) -> dict[str, Artist]:
        names = rows[self.series].dropna().unique()
        return {_labels.value_text(name): self.looks[name].handle() for name in names}


def places_of(column: "pd.Series[Any]") -> list[Any]:
    values = list(column.dropna().unique())
    return sorted(values) if _are_numbers(values) else values


def _are_numbers(values: Sequence[Any]) -> bool:
    return all(isinstance(value, Real) and not isinstance(value, bool) for value in values)


def _marked(values: np.ndarray[Any, Any], phase: float) -> list[int]:
    """About six points, others for each line, and every point that has no line to it."""
    step = max(2, len(values) // 6)
    known = np.pad(np.isfinite(values), 1)
    lone = known[1:-1] & ~known[:-2] & ~known[2:]
    return [i for i in range(len(values)) if lone[i] or i % step == int(phase * step)]


def scale(panel: Axes, values: Sequence[float]) -> bool:
    """Sets the horizontal scale, and says whether it is logarithmic.

    It is, as in the report, if the values span a factor of eight and are not evenly spaced.
    """
    ordered = sorted(values)
    if not ordered:
        return False
    whole = all(float(value).is_integer() for value in ordered)
    least = ordered[1 if whole and ordered[0] == 0 and len(ordered) > 2 else 0]
    even = len(ordered) > 3 and ordered[len(ordered) // 2] > 0.4 * ordered[-1]
    logarithmic = 0 < 8 * least <= ordered[-1] and not even
    if logarithmic and ordered[0] == 0:
        panel.set_xscale("symlog", linthresh=least, linscale=0.4)
    elif logarithmic:
        panel.set_xscale("log")
    if logarithmic or len(ordered) <= 7 or (whole and len(ordered) <= _SPARSE):
        panel.set_xticks(ordered)
    panel.update_datalim([(ordered[0], 0), (ordered[-1], 0)], updatey=False)
    panel.minorticks_off()
    panel.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    panel.autoscale_view()
    return logarithmic


def number(value: float) -> str:
    return f"{round(value, 12) + 0:g}".replace("-", "−")


def on_scale(label: str, logarithmic: bool) -> str:
    if not logarithmic:
        return label
    return f"{label[:-1]}, log scale)" if label.endswith(")") else f"{label} (log scale)"
