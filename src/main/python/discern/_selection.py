"""Finds the rows that a figure or a table is asked to show."""

import difflib
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Real
from typing import Any, TypeAlias

import pandas as pd

from discern import _labels
from discern._results import Results

Source: TypeAlias = Results | str | os.PathLike[str]

_PAIR = ["pipeline_a", "pipeline_b"]
_MOST_LISTED = 20


class Selection:
    """Some results, and the values that the caller has chosen of their columns.

    Attributes:
        notes: What was chosen or left out without being asked for. It must be shown.
    """

    def __init__(self, source: Source, chosen: Mapping[str, Any]) -> None:
        if not isinstance(source, Results | str | os.PathLike):
            kind = type(source).__name__
            raise TypeError(f"Give the results of a study, or their folder, not a {kind}.")
        self.results = source if isinstance(source, Results) else Results(source)
        given = {name: value for name, value in chosen.items() if name != "grid"}
        given |= chosen.get("grid") or {}
        self.chosen = {name: value for name, value in given.items() if value is not None}
        self.notes: list[str] = []
        if "subject" in self.chosen:
            self.chosen["subject"] = matching("subject", self.chosen["subject"], self.subjects)
        if "pipeline" in self.chosen:
            known = self.results.pipelines
            self.chosen["pipeline"] = matching("pipeline", self.chosen["pipeline"], known)

    @cached_property
    def _points(self) -> pd.DataFrame:
        columns = [*self.results.axes, "subject", "train_size"]
        return self.results.table("summary", columns).drop_duplicates()

    @property
    def subjects(self) -> list[str]:
        return list(self._points["subject"].unique())

    @property
    def has_curves(self) -> bool:
        """Whether some subject has several training sizes in one cell."""
        return bool(self._points.duplicated([*self.results.axes, "subject"]).any())

    def choose(self, column: str, value: Any) -> None:
        if value is not None:
            self.chosen[column] = value

    def has(self, table: str) -> bool:
        return table in self.results.tables()

    def column(self, name: str) -> str:
        """The name of a column that gives way to a grid axis, by a _ at its end."""
        return self.column(name + "_") if name in map(str.lower, self.results.axes) else name

    def metric(self, name: str | None) -> str:
        """A metric's column, from that or from its name in a study. The default is the first."""
        known = list(self.results.goals)
        if name is None:
            return known[0]
        for metric in known:
            spellings = metric, metric.replace("_", "-"), _labels.metric_name(metric)
            if name == metric or name not in known and name.lower() in map(str.lower, spellings):
                return metric
        raise unknown("metric", name, known)

    def stored(self, table: str, needs: str = "") -> pd.DataFrame:
        """A whole table. `needs` says what a study needs in order to have rows in it."""
        rows = self.results.table(table) if self.has(table) else None
        if needs and (rows is None or rows.empty):
            raise ValueError(f"{self.results.folder} has no rows of {table}. That needs {needs}.")
        if rows is None:
            raise unknown("table", table, self.results.tables())
        return rows

    def rows(self, table: str, needs: str = "") -> pd.DataFrame:
        return self.narrowed(self.stored(table, needs))

    def means(self, table: str, needs: str = "") -> pd.DataFrame:
        """The rows over subjects, or those of the subjects that were chosen.

        A cell with one subject has no rows over subjects, so that subject's stand for them.
        """
        rows = self.stored(table, needs)
        if "subject" in self.chosen:
            return self.narrowed(rows)
        if self.has(f"{table}_across_subjects"):
            rows = pd.concat([self.results.table(f"{table}_across_subjects"), rows])
        rows = rows.reset_index(drop=True)
        pooled = rows["subject"].isna()
        has_mean = pooled.groupby(self.cell_of(rows)).transform("any")
        return self.narrowed(rows[pooled | ~has_mean])

    def pairs(self, table: str) -> pd.DataFrame:
        """The rows of a table over subjects, or those within the subjects that were chosen."""
        within = "subject" in self.chosen and self.has(f"{table}_by_subject")
        return self.rows(f"{table}_by_subject" if within else table)

    def narrowed(self, rows: pd.DataFrame, lenient: bool = False) -> pd.DataFrame:
        """The chosen rows, with data sets and pipelines in the study's order.

        Of pairs, one pipeline chooses those that have it, and several choose those among them.
        A choice on a column that the rows lack is an error, unless `lenient`.
        """
        for name, wanted in self.chosen.items():
            if rows.empty:
                break
            if name == "pipeline" and _PAIR[0] in rows:
                among = rows[_PAIR].isin(wanted)
                rows = rows[among.any(axis=1) if len(wanted) == 1 else among.all(axis=1)]
            elif name in rows:
                rows = rows[rows[name].isin(matching(name, wanted, rows[name].dropna().unique()))]
            elif not lenient and (name != "subject" or len(self.subjects) > 1):
                keys = [*self.results.axes, "subject", "train_size", "pipeline"]
                raise unknown("column", name, [key for key in keys if key in rows])
        pipelines = self.chosen.get("pipeline", self.results.pipelines)
        for name, order in ("pipeline", pipelines), ("dataset", self.results.datasets):
            if name in rows and order:
                rows = rows.iloc[rows[name].map(_places(order)).fillna(-1).argsort(kind="stable")]
        return rows.reset_index(drop=True)

    def cell_of(self, rows: pd.DataFrame) -> "pd.Series[int]":
        if not self.results.axes:
            return pd.Series(0, rows.index)
        return rows.groupby(self.results.axes, dropna=False).ngroup()

    def at_largest_size(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Unless sizes were chosen, each cell's largest among those that most subjects have."""
        if "train_size" in self.chosen or not self.has_curves or rows.empty:
            return rows
        kept = []
        for _, cell in rows.groupby(self.cell_of(rows)):
            subjects = cell["subject"] if "subject" in cell else cell["train_size"]
            counts = subjects.groupby(cell["train_size"]).nunique()
            kept.append(cell[cell["train_size"] == counts[counts == counts.max()].index.max()])
        rows = pd.concat(kept).sort_index()
        if rows["train_size"].nunique() == 1:
            self.notes.append(_labels.title(rows, ["train_size"]))
        return rows

    def choose_best_time(self) -> None:
        """In a study over time, unless times were chosen, the window with the best mean score."""
        if not self.has("line_axes"):
            return
        axes, metric = self.results.table("line_axes"), self.metric(None)
        axis = next(iter(axes["axis"][axes["over_time"]]), None)
        if axis is None or axis in self.chosen:
            return
        keys = [*self.results.axes, "subject", "train_size", "pipeline"]
        scores = Selection(self.results, {k: v for k, v in self.chosen.items() if k in keys})
        rows = scores.at_largest_size(scores.means("summary"))
        rows = rows[(rows["metric"] == metric) & rows["mean"].notna()]
        means = rows.groupby([axis, "pipeline"])["mean"].mean()
        if rows[axis].nunique() > 1:
            lower = self.results.goals[metric] == "lower"
            time = means.index[int(means.argmin() if lower else means.argmax())][0]
            self.choose(axis, time)
            best = f"the best of {rows[axis].nunique()} windows"
            self.notes.append(f"{_labels.setting(axis, time)} s, {best}")

    def note_missing(self, rows: pd.DataFrame) -> None:
        """Names the pipelines that a table lacks, as it does those whose fits all failed."""
        present = set(rows["pipeline"])
        wanted = self.chosen.get("pipeline", self.results.pipelines)
        if missing := [name for name in wanted if name not in present]:
            self.notes.append(f"no results for {listed(missing)}")

    def settings(self, rows: pd.DataFrame, *also: str) -> list[str]:
        """The columns that tell the rows' settings apart.

        A size that merely follows from the subject does not.
        """
        columns = [*self.results.axes]
        columns += ["subject"] if "subject" in self.chosen else []
        columns += ["train_size"] if self.has_curves else []
        known = [column for column in [*columns, *also] if column in rows]
        return [column for column in known if rows[column].nunique(dropna=False) > 1]

    def leader(self, metric: str, among: Sequence[str]) -> str:
        """Of some pipelines, the one that the tables of winners name most often in the cells."""
        for table in "overall_winners", "winners":
            if self.has(table):
                rows = self.results.table(table)
                for axis in self.chosen.keys() & self.results.axes:
                    known = self._points[axis].unique()
                    rows = rows[rows[axis].isin(matching(axis, self.chosen[axis], known))]
                names = rows["pipeline"][(rows["metric"] == metric) & rows["pipeline"].isin(among)]
                if len(names):
                    return str(names.value_counts(sort=False).idxmax())
        return among[-1]

    def of_leader(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Unless pipelines were chosen, the rows of the one that leads in the first metric."""
        if "pipeline" in self.chosen:
            return rows
        names = list(rows["pipeline"].unique())
        if len(names) > 1:
            self.notes.append(f"1 of {len(names)} pipelines")
        return rows[rows["pipeline"] == self.leader(self.metric(None), names)]


def _places(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


def matching(what: str, wanted: Any, known: Iterable[Any]) -> list[Any]:
    """The known values that a value, or each of several, stands for: "3" for 3, say."""
    known = list(known)
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str | Mapping)
    values = list(wanted) if several else [wanted]
    # An axis whose values are lists has them as text.
    if several and (whole := [value for value in known if _same(values, value)]):
        return whole[:1]
    found = []
    for value in values or [values]:
        hits = [each for each in known if _same(value, each)]
        if not hits:
            raise unknown(what, value, known)
        found.append(value if isinstance(value, str) and value in hits else hits[0])
    return list(dict.fromkeys(found))


def _same(wanted: Any, known: Any) -> bool:
    if isinstance(wanted, Real) and isinstance(known, Real):
        return math.isclose(wanted, known, rel_tol=1e-9, abs_tol=1e-12)
    if isinstance(wanted, list | tuple):
        return f"[{','.join(map(_labels.value_text, wanted))}]" == str(known).replace(" ", "")
    return _labels.value_text(wanted) == _labels.value_text(known)


def unknown(what: str, name: Any, known: Iterable[Any]) -> ValueError:
    """The error for a wrong name."""
    texts = [_labels.value_text(value) for value in known]
    near = difflib.get_close_matches(name, texts, 1) if isinstance(name, str) else []
    hint = f" Did you mean {near[0]!r}?" if near else ""
    return ValueError(f"There is no {what} {name!r} here.{hint} Choose from: {listed(texts)}.")


def listed(values: Iterable[Any]) -> str:
    texts = [_labels.value_text(value) for value in values]
    rest = f" and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
    return ", ".join(texts[:_MOST_LISTED]) + rest
