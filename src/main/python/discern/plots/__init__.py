"""Figures of a study's tables, drawn with Matplotlib to fit a journal's column.

Every function takes the results, or their folder, and these keywords:

- `width` is the figure's in millimetres: by default 85 for one panel, and mostly 180 for more.
  Its type has 7 and 8 points at that size, and `savefig` keeps it editable in PDF and SVG.
- `ax` is an Axes of your own figure, in place of `width`. It holds one panel. Make and save that
  figure under `plt.style.use(plots.STYLE)` to have the same type throughout.
- `pipeline`, `subject`, `train_size`, `dataset` or an axis of the grid chooses a value, or a list
  of them. An axis that is named like an argument goes into `grid={"width": 0.1}`.

A line above the figure says what was chosen for you or left out. All intervals are the tables'
95 % intervals; nothing is estimated here.
"""

from discern.plots._answers import confusion, roc
from discern.plots._costs import calibration, speller
from discern.plots._curves import curves, panels
from discern.plots._differences import MOST_PAIRS, differences, forest
from discern.plots._patterns import patterns
from discern.plots._scores import scores, subjects
from discern.plots._sheet import MOST_PANELS
from discern.plots._style import COLOURS, MARKERS, STYLE

__all__ = [
    "COLOURS",
    "MARKERS",
    "MOST_PAIRS",
    "MOST_PANELS",
    "STYLE",
    "calibration",
    "confusion",
    "curves",
    "differences",
    "forest",
    "panels",
    "patterns",
    "roc",
    "scores",
    "speller",
    "subjects",
]
