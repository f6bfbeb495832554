"""Lines and panels of any rows, for figures that the other functions do not draw."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from discern import _labels
from discern._selection import Selection, Source, unknown
from discern.plots._lines import Lines, on_scale, places_of, scale
from discern.plots._scores import draw_scores
from discern.plots._sheet import Sheet, Wording
from discern.plots._style import DASHES, MM, looks, styled

_ESTIMATE = ("mean", "ci_low", "ci_high")


@styled
def curves(
    rows: pd.DataFrame | Source,
    x: str | None = None,
    label: str | None = None,
    *,
    y: Sequence[str] = _ESTIMATE,
    series: str = "pipeline",
    by: Sequence[str] = (),
    dashed: Sequence[str] = (),
    metric: str | None = None,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> list[Axes]:
    """A line per series against `x`, in a panel per combination of `by`.

    `y` names the value and, if there is an interval, its ends, and `label` says what they are. The
    series in `dashed` are theory. Rows are never averaged here: two for one point are an error.

    Given results in place of rows, it draws the panels of `scores`, and `label` names the metric.
    With `by` or `series`, it draws that metric's rows of the summary instead.
    """
    if not isinstance(rows, pd.DataFrame):
        selection = Selection(rows, chosen)
        measure = selection.metric(metric or label)
        if (tuple(y), series, tuple(by), tuple(dashed)) == (_ESTIMATE, "pipeline", (), ()):
            sheet = draw_scores(selection, measure, x, ax, width)
            drawn = sheet.panels if sheet else []
            for panel in drawn:
                if metric and label and panel.get_ylabel():
                    panel.set_ylabel(label)
            return drawn
        each = "subject" in [x, series, *by]
        rows = selection.rows("summary") if each else selection.means("summary")
        rows = rows[rows["metric"] == measure]
        x, label = x or "train_size", label if metric and label else _labels.metric_label(measure)
    elif chosen or metric or x is None:
        raise TypeError("With rows in place of results, give x, and select the rows yourself.")
    y = y if len(y) == 3 else y[:1]
    _require(rows, [x, series, *y, *by])
    if rows.duplicated([*by, series, x]).any():
        raise ValueError(f"Several rows share a point; select some, or add a column to by={by}.")
    lines = Lines(x, places_of(rows[x]), _looks(list(rows[series].unique()), dashed), series, y)
    sheet = Sheet(rows, by, ax, width)
    logarithmic = False
    for panel, part in sheet.open(least=40 * MM, shared=False):
        lines.draw(panel, part)
        logarithmic = not lines.named and scale(panel, lines.places)
    columns = [lines.names] * len(sheet.panels)
    legend = {} if series == x else lines.legend(rows)
    name = on_scale(_labels.column_label(x), logarithmic)
    sheet.finish(
        Wording(name, _labels.column_label(y[0]) if label is None else label, legend, columns)
    )
    return sheet.panels


def _looks(names: list[Any], theory: Sequence[str]) -> dict[Any, Any]:
    """Where there is theory, only that is dashed, and only the others have markers."""
    own = looks(names)
    if theory:
        own = {name: replace(look, dashes="-") for name, look in own.items()}
    for place, name in enumerate(name for name in names if name in theory):
        own[name] = replace(own[name], marker="", dashes=DASHES[1 + place % (len(DASHES) - 1)])
    return own


def _require(rows: pd.DataFrame, columns: Sequence[str]) -> None:
    for column in columns:
        if column not in rows:
            raise unknown("column", column, rows.columns)


@styled
def panels(
    rows: pd.DataFrame | Source,
    by: Sequence[str] | None = None,
    *,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A figure with an empty, titled panel for each combination of `by`, and their rows.

    Of results it takes the summary, by default with a panel for each cell of the grid.
    """
    if not isinstance(rows, pd.DataFrame):
        selection = Selection(rows, chosen)
        rows = selection.rows("summary")
        if by is None:
            by = [name for name in selection.settings(rows) if name != "train_size"]
    elif chosen:
        raise TypeError("With rows in place of results, select the rows yourself.")
    _require(rows, by or [])
    sheet = Sheet(rows, by or [], ax, width)
    opened = sheet.open(least=40 * MM, shared=False)
    # The caller's labels are still to come.
    return sheet.finish(Wording(), extra=14), opened
