"""Paired differences between pipelines: of every pair, or of one pair in each data set."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from discern import _labels
from discern._selection import Selection, Source, matching, unknown
from discern.plots import _rows
from discern.plots._along import line_axes
from discern.plots._lines import Lines, on_scale, places_of, scale
from discern.plots._sheet import Sheet, Wording
from discern.plots._style import COLOURS, GREY, Look, looks, styled

MOST_PAIRS = 28

_ESTIMATE = ["difference", "ci_low", "ci_high"]
_MOST_LINES = 6
_DIFFERENT = "different after adjustment"
_OPEN = "not shown to differ"
_VERDICTS = {
    "different": Look(COLOURS[0], "o"),
    "equivalent": Look(COLOURS[2], "s", filled=False),
    _OPEN: Look(COLOURS[0], "o", filled=False),
}
_PART, _WHOLE = Look(COLOURS[0], "s"), Look(COLOURS[1], "D")


@styled
def differences(
    results: Source,
    metric: str | None = None,
    *,
    x: str | None = None,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure | None:
    """Paired differences with their intervals and verdicts, by default at the largest size.

    One `pipeline` is set against each other one, and several against each other. Of more than 28
    pairs, the default is the leader's. Without any pair, there is no figure.

    Args:
        x: A numeric axis of the grid, along which each pair is a line. Default: the time of
            `over-time`, where more than six pairs give way to the leader's.
    """
    selection = Selection(results, chosen)
    metric = selection.metric(metric)
    if not selection.has("comparisons"):
        return None
    rows = selection.pairs("comparisons")
    rows = rows[rows["metric"] == metric]
    if rows["difference"].isna().all():
        return None
    setting = rows.groupby([*selection.results.axes, "train_size"], dropna=False)["difference"]
    rows = selection.at_largest_size(rows[setting.transform("count") > 0])
    if too_few := _labels.too_few(rows):
        selection.notes.append(too_few)
    named = selection.chosen.get("pipeline", [])
    one = named[0] if len(named) == 1 else None
    pairs = len(rows.drop_duplicates(["pipeline_a", "pipeline_b"]))
    by, axes = selection.settings(rows), line_axes(selection)
    if x is not None and x not in axes:
        raise unknown("numeric axis", x, axes)
    x = x or next((name for name, axis in axes.items() if axis.over_time and name in by), None)
    if not named and pairs > (_MOST_LINES if x else MOST_PAIRS):
        one = selection.leader(metric, selection.results.pipelines)
        selection.notes.append(f"of {pairs} pairs, those with {one}")
    if one is not None:
        rows = _with_first(rows, one)
    if x:
        sheet = Sheet(
            axes[x].placed(rows, x), [c for c in by if c != x], ax, width, selection.notes
        )
        return _along(selection, sheet, x, axes[x].label, _difference_in(metric))
    sheet = Sheet(rows, by, ax, width, selection.notes)
    names = [
        part["pipeline_b"] if one else map(_less, part["pipeline_a"], part["pipeline_b"])
        for part in sheet.parts
    ]
    opened, heights = _rows.open_rows(sheet, [list(own) for own in names])
    seen = set()
    for panel, part in opened:
        verdicts = _verdicts(selection, part)
        seen.update(verdicts)
        _draw(panel, part, [_VERDICTS[verdict] for verdict in verdicts])
    _rows.share_range(sheet.panels, 0)
    label = _difference_in(metric) + (f": {one} − other" if one else "")
    legend = {
        _DIFFERENT if name == "different" else name: look.handle()
        for name, look in _VERDICTS.items()
        if name in seen
    }
    return sheet.finish(Wording(label, legend=legend), heights)


def _along(selection: Selection, sheet: Sheet, x: str, x_label: str, y_label: str) -> Figure:
    """A line for each pair, with a ring where its verdict is `different`."""
    sheet.parts = [
        p.assign(pipeline=p["pipeline_a"] + " − " + p["pipeline_b"]) for p in sheet.parts
    ]
    rows = pd.concat(sheet.parts)
    lines = Lines(x, places_of(rows[x]), looks(rows["pipeline"].unique()), y=_ESTIMATE)
    legend = lines.legend(rows)
    for panel, part in sheet.open():
        lines.draw(panel, part)
        panel.axhline(0, color=GREY, linewidth=0.6)
        logarithmic = scale(panel, lines.places)
        sure = part[[verdict == "different" for verdict in _verdicts(selection, part)]]
        ring: dict[str, Any] = {"markersize": 6, "markeredgewidth": 0.6, "fillstyle": "none"}
        (legend[_DIFFERENT],) = panel.plot(sure[x], sure["difference"], "ko", **ring)
    return sheet.finish(Wording(on_scale(x_label, logarithmic), y_label, legend))


def _less(a: str, b: str) -> str:
    """A pair that will take several lines is broken between its names first."""
    return f"{a} − {b}" if len(a + b) < 26 else f"{a}\n− {b}"


def _difference_in(metric: str) -> str:
    return _labels.with_unit(f"Difference in {_labels.metric_name(metric)}", metric)


def _verdicts(selection: Selection, rows: pd.DataFrame) -> list[str]:
    column = selection.column("verdict")
    if column not in rows:  # Release 0.1.0 had none.
        return ["different" if p < 0.05 else _OPEN for p in rows["p_holm"]]
    return [verdict if verdict in _VERDICTS else _OPEN for verdict in rows[column]]


def _with_first(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """The pairs that have a pipeline, each as that pipeline less the other."""
    turned = rows[rows["pipeline_b"] == name]
    turned = turned.assign(
        pipeline_a=name,
        pipeline_b=turned["pipeline_a"],
        difference=-turned["difference"],
        ci_low=-turned["ci_high"],
        ci_high=-turned["ci_low"],
    )
    return pd.concat([rows[rows["pipeline_a"] == name], turned]).sort_index()


def _draw(panel: Axes, rows: pd.DataFrame, marks: list[Look]) -> None:
    panel.axvline(0, color=GREY, linewidth=0.6)
    _rows.intervals(panel, range(len(rows)), rows, _ESTIMATE, marks)
    for row in np.flatnonzero(rows["difference"].isna()):
        _rows.remark(panel, int(row), "no score")


@styled
def forest(
    results: Source,
    a: str | None = None,
    b: str | None = None,
    metric: str | None = None,
    train_size: int | None = None,
    *,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """Pipeline a less b in each data set and in all together, in a panel per size and cell.

    With a single data set, or one that is chosen, the rows are its subjects. The default pair is
    the leader and the first of the others. Subjects, and an `ax`, get the largest size.
    """
    selection = Selection(results, {**chosen, "train_size": train_size})
    metric = selection.metric(metric)
    a, b = _pair(selection, metric, a, b)
    selection.chosen["pipeline"] = [a, b]
    by_dataset = selection.has("meta_analysis") and not {"dataset", "subject"} & {*selection.chosen}
    unit = "dataset" if by_dataset else "subject"
    rows = _datasets(selection) if by_dataset else _subjects(selection)
    rows = _with_first(rows[(rows["metric"] == metric) & rows["difference"].notna()], a)
    if rows.empty:
        raise ValueError(f"There is no difference of {a!r} and {b!r} in {metric}.")
    if (ax is not None or not by_dataset) and train_size is None and selection.has_curves:
        rows = rows[rows["train_size"] == rows["train_size"].max()]
        selection.notes.append(_labels.title(rows, ["train_size"]))
    by = [name for name in selection.settings(rows) if name != unit]
    sheet = Sheet(rows, by, ax, width, selection.notes)
    names = []
    for part in sheet.parts:
        counted = part[unit].fillna("all together") + " (" + part["count"].astype(str) + ")"
        names.append(list(counted.where(part[unit].isna() | by_dataset, part[unit])))
    opened, heights = _rows.open_rows(sheet, names)
    for panel, part in opened:
        whole = part[unit].isna()
        if whole.any():
            _rows.rule_above(panel, len(part) - 1)
        _draw(panel, part, [_WHOLE if last else _PART for last in whole])
    _rows.share_range(sheet.panels, 0)
    side = "Data set (subjects)" if by_dataset else "Subject"
    return sheet.finish(Wording(f"{_difference_in(metric)}: {a} − {b}", side), heights)


def _pair(selection: Selection, metric: str, a: str | None, b: str | None) -> tuple[str, str]:
    known = selection.chosen.get("pipeline", selection.results.pipelines)
    for name in filter(None, (a, b)):
        matching("pipeline", name, known)
    if len(known) < 2 or (a is not None and a == b):
        raise ValueError("A forest plot needs two different pipelines.")
    first = a or selection.leader(metric, [name for name in known if name != b])
    return first, b or next(name for name in known if name != first)


def _datasets(selection: Selection) -> pd.DataFrame:
    rows = selection.stored("meta_analysis", "two pipelines with scores")
    # Each combined row follows those that it is made of, whose sizes may differ from its own.
    rows["train_size"] = rows["train_size"].where(rows["dataset"].isna()).bfill().astype(int)
    rows = selection.narrowed(rows)
    return rows.iloc[rows["dataset"].isna().argsort(kind="stable")].reset_index(drop=True)


def _subjects(selection: Selection) -> pd.DataFrame:
    if not selection.has("comparisons_by_subject"):
        rows = selection.rows("comparisons", "two pipelines with scores")
        return rows.assign(subject=selection.subjects[0])
    each = selection.rows("comparisons_by_subject")
    if "subject" in selection.chosen:
        return each
    whole = selection.rows("comparisons")
    return pd.concat([each, whole[whole["unit"] == "subject"]], ignore_index=True)
