"""What the rules answered on their test trials: confusion matrices and ROC curves."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure

from discern._selection import Selection, Source
from discern.plots import _text
from discern.plots._sheet import COLUMN, Sheet, Wording, size_of
from discern.plots._style import CHANCE, MM, SMALL, Look, looks, styled

_NEEDS = (
    "test trials, and so protocol.test-size under monte-carlo. Rows that an earlier release "
    "computed have none: run the study into a new folder"
)


@styled
def confusion(
    results: Source,
    *,
    counts: bool = False,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """The share of each true class that got each answer, in a panel per pipeline.

    It is the mean over subjects unless some are chosen, by default at the largest training size
    and in the best window of `over-time`. An `ax` gets the leader's. Where the cells have room,
    they hold their percentages.

    Args:
        counts: Whether they hold the numbers of answers instead, summed over fits and subjects.
    """
    selection = Selection(results, chosen)
    selection.choose_best_time()
    rows = selection.at_largest_size(selection.means("confusion_matrices", _NEEDS))
    selection.note_missing(rows)
    if ax is not None:
        rows = selection.of_leader(rows)
    elif width is None and len(rows) <= 12:  # So few cells would be lost on a whole page.
        width = COLUMN
    sheet = Sheet(rows, [*selection.settings(rows), "pipeline"], ax, width, selection.notes)
    matrices = [_matrices(selection, part) for part in sheet.parts]
    names = [list(shares.index) for shares, _ in matrices]
    broken = [_row_names(own, sheet.width) for own in names]
    opened = sheet.open(
        least=max(22 * MM, *(len(own) * max(map(_text.height_of, own)) for own in broken)),
        gutter=max(_text.width_of(name) for own in broken for name in own) + 20,
        shared=all(own == names[0] for own in names),
    )
    steps = []
    for (panel, _), (shares, _), labels in zip(opened, matrices, broken, strict=True):
        mesh = _draw_matrix(panel, shares)
        side = size_of(panel)[1] - 30 if ax else sheet.panel_width
        steps.append(_text.name_places(panel.yaxis, labels, side))
    if max(steps) > 1:
        sheet.notes.append(f"one class in {max(steps)} is named")
    bar = sheet.colour_bar(mesh, "Share of the true class (%)")
    bar.set_ticks([0, 0.5, 1], labels=["0", "50", "100"])
    sheet.finish(Wording("Predicted class", "True class", columns=names), square=True)
    for panel, (shares, numbers) in zip(sheet.panels, matrices, strict=True):
        _write_cells(panel, shares, numbers if counts else 100 * shares)
    return sheet.figure


def _row_names(names: list[str], width: float) -> list[str]:
    """Broken into lines, but into fewer where there are many classes."""
    for share in 0.24, 0.33, 0.42:
        broken = [_text.wrapped(name, share * width) for name in names]
        if len(names) * max(map(_text.height_of, broken)) < (0.85 - share) * width:
            break
    return broken


def _matrices(selection: Selection, rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The shares and the counts. A class that was never tested has no shares."""
    true, answer, true_name, answer_name, share, count = map(
        selection.column, ["label", "predicted", "label_name", "predicted_name", "share", "count"]
    )
    names = dict(zip(rows[answer], rows[answer_name], strict=True))
    names |= dict(zip(rows[true], rows[true_name], strict=True))
    order = sorted(names)

    def square(column: str) -> pd.DataFrame:
        cells = rows.pivot(index=true, columns=answer, values=column)
        cells = cells.reindex(index=order, columns=order).astype(float).fillna(0)
        return cells.rename(index=names, columns=names)

    shares, counts = square(share), square(count)
    shares[counts.sum(axis=1) == 0] = np.nan
    return shares, counts


def _draw_matrix(panel: Axes, shares: pd.DataFrame) -> QuadMesh:
    edges = np.arange(len(shares) + 1) - 0.5
    mesh = panel.pcolormesh(edges, edges, shares.to_numpy(), cmap="Blues", vmin=0, vmax=1)
    panel.set_ylim(edges[-1], edges[0])
    panel.spines[:].set_visible(True)
    panel.tick_params(length=2)
    return mesh


def _write_cells(panel: Axes, shares: pd.DataFrame, values: pd.DataFrame) -> None:
    texts = [["–" if np.isnan(v) else f"{v:.0f}" for v in row] for row in values.to_numpy()]
    wide, high = (side / len(texts) for side in size_of(panel))
    if max(_text.width_of(text) for row in texts for text in row) + 1 > wide or high < SMALL + 2:
        return
    for (i, j), share in np.ndenumerate(shares.to_numpy()):
        ink = "white" if share > 0.6 else "black"
        panel.text(j, i, texts[i][j], ha="center", va="center_baseline", color=ink, in_layout=False)


@styled
def roc(
    results: Source,
    *,
    class_name: str | list[str] | None = None,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """Each pipeline's mean ROC curve, by default over subjects and at the largest training size.

    Of the windows of `over-time`, the default is the best.
    With more than two classes, it is the mean of each class against the rest, and a single
    pipeline has a curve for each class too. The legend of a single panel gives the areas.

    Args:
        class_name: The positive class, if there are more than two.
    """
    selection = Selection(results, chosen)
    positive = selection.column("class")
    selection.choose(positive, class_name)
    selection.choose_best_time()
    rows = selection.means("roc_curves", f"every class in a test set. It also needs {_NEEDS}")
    rows = selection.at_largest_size(rows)
    selection.note_missing(rows)
    by = selection.settings(rows)
    if rows["pipeline"].nunique() == 1 and rows[positive].nunique() > 1:
        selection.notes.append("each class against the rest")
        rows = rows.fillna({positive: "mean of the classes"})
        series, own = positive, looks(rows[positive].unique())
    else:
        series, own = "pipeline", looks(selection.results.pipelines)
        mean = rows[positive].isna()
        if mean.any():
            selection.notes.append("mean of each class against the rest")
            rows = rows[mean | ~mean.groupby(selection.cell_of(rows)).transform("any")]
        elif positive in selection.chosen:
            by.append(positive)
    sheet = Sheet(rows, by, ax, width, selection.notes)
    legend: dict[str, Artist] = {}
    for panel, part in sheet.open():
        curves = list(part.groupby(series, sort=False))
        for rank, (name, curve) in enumerate(curves):
            _draw_curve(selection, panel, curve, str(name), own[name], (rank + 0.5) / len(curves))
            area = curve[selection.column("area")].iloc[0]
            legend[f"{name} (AUC {area:.2f})" if len(sheet.parts) == 1 else str(name)] = own[
                name
            ].handle()
        panel.plot([0, 1], [0, 1], zorder=1, **CHANCE.options())
        ticks = [0, 0.5, 1] if sheet.panel_width < 120 else [0, 0.2, 0.4, 0.6, 0.8, 1]
        panel.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), xticks=ticks, yticks=ticks)
    legend["chance level"] = CHANCE.handle()
    return sheet.finish(Wording("False positive rate", "True positive rate", legend), square=True)


def _draw_curve(
    selection: Selection, panel: Axes, rows: pd.DataFrame, name: str, look: Look, phase: float
) -> None:
    x, y = (rows[selection.column(f"{kind}_positive_rate")] for kind in ("false", "true"))
    # Four markers along the curve, at other places for each.
    travelled = (x + y).to_numpy() / 2
    marked = np.searchsorted(travelled, (np.arange(4) + phase) / 4).clip(max=len(x) - 1)
    panel.plot(x.to_numpy(), y.to_numpy(), markevery=list(marked), label=name, **look.options())
