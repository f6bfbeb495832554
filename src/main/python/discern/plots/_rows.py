"""Draws values with their intervals in named rows, as a forest plot does."""

from collections.abc import Sequence
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.markers import MarkerStyle

from discern.plots import _text
from discern.plots._sheet import Sheet
from discern.plots._style import GREY, MM, SMALL, Look

# The share of a figure's width that the rows' names may take.
_NAMES = 0.42
# A panel is at least as high as a word of its axis's label is long.
_LOWEST = 44


def open_rows(
    sheet: Sheet, names: Sequence[Sequence[str]], pitch: float = 12
) -> tuple[list[tuple[Axes, pd.DataFrame]], list[float]]:
    """Opens panels with these names at 0, 1, ... from the top, and gives the heights they need."""
    room = min(_NAMES * sheet.width, 60 * MM)
    broken = {name: _text.wrapped(name, room) for own in names for name in own}
    gutter = max(map(_text.width_of, broken.values())) + 8
    shared = all(list(own) == list(names[0]) for own in names)
    opened = sheet.open(least=24 * MM, gutter=gutter, shared=shared)
    heights = []
    for (panel, _), own in zip(opened, names, strict=True):
        labels = [broken[name] for name in own]
        each = [max(pitch, _text.height_of(label) + 3) for label in labels]
        if len(set(each)) > 1:
            _stretch(panel, each)
        panel.set_yticks(range(len(own)), labels, parse_math=False, usetex=False)
        panel.set_ylim(len(own) - 0.5, -0.5)
        panel.tick_params(axis="y", length=0)
        panel.grid(axis="y", color="#e8e8e8", linewidth=0.4)
        panel.set_axisbelow(True)
        heights.append(max(sum(each), _LOWEST))
    return opened, heights


def _stretch(panel: Axes, heights: Sequence[float]) -> None:
    """Gives each row a height of its own, so that one long name does not space out all rows."""
    edges, points = np.arange(len(heights) + 1) - 0.5, np.cumsum([0, *heights])
    there, back = partial(np.interp, xp=edges, fp=points), partial(np.interp, xp=points, fp=edges)
    panel.set_yscale("function", functions=(there, back))


def intervals(
    panel: Axes, at: Any, rows: pd.DataFrame, columns: Sequence[str], looks: Sequence[Look]
) -> None:
    """A mark for each row's first column, and a bar between the two others if they are given."""
    known = rows[columns[0]].notna().to_numpy()
    value, *ends = rows[list(columns)].to_numpy(float)[known].T
    at, looks = np.asarray(at, float)[known], list(compress(looks, known))
    if ends:
        panel.hlines(at, ends[0], ends[1], colors=[look.colour for look in looks], linewidth=0.9)
    marks = panel.scatter(
        value,
        at,
        s=[(1.15 * look.size) ** 2 for look in looks],
        c=[look.fill for look in looks],
        edgecolors=[look.colour for look in looks],
        linewidths=[look.edge for look in looks],
        zorder=3,
    )
    shapes = [MarkerStyle(look.marker) for look in looks]
    marks.set_paths([shape.get_path().transformed(shape.get_transform()) for shape in shapes])


def remark(panel: Axes, at: float, text: str) -> None:
    """Says why a row has no mark."""
    across = panel.get_yaxis_transform()
    box = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
    panel.text(0.03, at, text, transform=across, va="center", color=GREY, size=SMALL, bbox=box)


def share_range(panels: Sequence[Axes], *also: float) -> None:
    """Gives all panels the horizontal range that holds the marks of each."""
    ends = [*also, *(end for panel in panels for end in panel.dataLim.intervalx)]
    ends = [end for end in ends if np.isfinite(end)] or [0, 1]
    margin = 0.06 * (max(ends) - min(ends)) or 0.05
    for panel in panels:
        panel.set_xlim(min(ends) - margin, max(ends) + margin)


def rule_above(panel: Axes, row: int) -> None:
    """Sets off a row that sums up those above it."""
    panel.axhline(row - 0.5, color=GREY, linewidth=0.5)
