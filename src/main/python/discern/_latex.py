"""Chooses a table's columns for print, rounds them, and says in a caption what they hold."""

import decimal
import math
import re
from collections.abc import Sequence

import pandas as pd

from discern import _labels, _tex
from discern._selection import Selection, unknown

_MOST_ROWS = 1000
_MOST_METRICS = 3  # So many stand side by side.
_INTERVAL = "95\N{NARROW NO-BREAK SPACE}% confidence interval"

# By the name of a table without overall_, _by_subject or _across_subjects.
_COLUMNS = {
    "summary": ["mean", "count", "failed"],
    "comparisons": ["difference", "p_adjusted", "verdict", "count"],
    "winners": ["pipeline", "mean", "runner_up", "lead", "verdict"],
    "calibration": ["trials_needed", "trials_saved"],
    "meta_analysis": ["count", "difference", "effect_size", "p_value"],
    "speller": ["accuracy", "bits_per_minute", "selections"],
}
_CAPTIONS = {
    "summary": "Mean scores",
    "comparisons": "Paired differences between pipelines, A − B",
    "winners": "The leading pipeline, and its lead over the runner-up",
    "calibration": "Training trials from which the mean curve stays at the target score or better",
    "meta_analysis": "Paired differences A − B in each data set, and their random-effects mean",
    "speller": "The share of selections that are right after each round, and Wolpaw's bit rate",
    "above_chance": "Stretches above chance, each with the one-sided 𝑝 of the stretch as a whole",
    "extrapolations": "Scores foretold for larger training sets",
}
_HEADERS = {
    "pipeline_a": "A",
    "pipeline_b": "B",
    "count": "𝑛",
    "failed": "Failed fits",
    "p_value": "𝑝",
    "p_adjusted": "Adjusted 𝑝",
    "p_holm": "Holm's 𝑝",
    "p_chance": "𝑝 against chance",
    "runner_up": "Runner-up",
    "rounds": "Rounds",
    "mcse": "Standard error",
    "bits_per_minute": "Bits/min",
}
# What columns mean in the tables of pairs. Others have columns of these names too.
_OF_PAIRS = {
    "effect_size": "Effect sizes are Cohen's d of the paired differences.",
    "p_adjusted": "The 𝑝-values are two-sided and adjusted for all of a metric's comparisons in "
    "the study; the intervals are not.",
    "p_holm": "Holm's 𝑝-values are two-sided, and adjusted for all of a metric's comparisons.",
}
_SCORES = {"mean", "difference", "lead", "accuracy", "ci_low", "ci_high"}


def to_latex(
    selection: Selection,
    table: str | None,
    metrics: Sequence[str],
    columns: Sequence[str] | None,
    digits: int | None,
    caption: str | None,
    label: str | None,
    width: float,
) -> str:
    if not 40 <= width <= 2000:
        raise ValueError(f"width is in millimetres, from 40 to 2000, and not {width}.")
    if label is not None and not re.fullmatch(r"[\w:./-]+", label, re.ASCII):
        raise ValueError(f"A label can have letters, digits and _ : . / -, unlike {label!r}.")
    if metrics:
        selection.choose("metric", [selection.metric(metric) for metric in metrics])
    sheet = _Table(selection, table, columns, digits)
    printed = sheet.columns()
    text = " ".join([sheet.heading(caption), *sheet.explanations()])
    return _tex.table(printed, text, label or f"tab:{sheet.name}", width * 72.27 / 25.4)


class _Table:
    """A table's chosen rows. Keys that are the same in all of them go into the caption."""

    def __init__(
        self,
        selection: Selection,
        name: str | None,
        asked: Sequence[str] | None,
        digits: int | None,
    ) -> None:
        self.selection, self.name, self.digits = selection, name or "summary", digits
        self.kind = re.sub(r"^overall_|_by_subject$|_across_subjects$", "", self.name)
        self.rows = rows = self._rows(name)
        if not 0 < len(rows) <= _MOST_ROWS:
            raise ValueError(
                f"{self.name} has {len(rows)} rows here, and a printed table 1 to {_MOST_ROWS}. "
                "Choose a metric, pipeline, subject, train_size or value of an axis."
            )
        keys = [*selection.results.axes, "subject", "train_size", "metric", "target_score"]
        keys += [] if self.kind == "winners" else ["pipeline", "pipeline_a", "pipeline_b"]
        keys = [key for key in dict.fromkeys([*keys, "rounds"]) if key in rows]
        if self.kind == "meta_analysis":
            last = ["dataset"] if selection.has_curves else ["dataset", "train_size"]
            keys = [key for key in keys if key not in last] + last
            self.rows = rows = rows.iloc[rows["dataset"].isna().argsort(kind="stable")]
        self.values = self._values(asked, keys)
        self.side_by_side = (
            self.kind == "summary" and asked is None and rows["metric"].nunique() <= _MOST_METRICS
        )
        named = {"pipeline", "pipeline_a", "pipeline_b"}
        self.fixed = [k for k in keys if rows[k].nunique(dropna=False) == 1 and k not in named]
        self.keys = [key for key in keys if key not in self.fixed]
        # Sizes ascend, and each other key's values keep the order in which the table has them.
        order = [
            rows[key].factorize(sort=key == "train_size", use_na_sentinel=False)[0]
            for key in self.keys
        ]
        places = sorted(range(len(rows)), key=lambda row: [codes[row] for codes in order])
        self.rows = rows.iloc[places].reset_index(drop=True)

    def _rows(self, name: str | None) -> pd.DataFrame:
        selection = self.selection
        if name is None:
            return selection.means("summary")
        if self.kind == "winners" and not name.startswith("overall_"):
            return _with_intervals(selection, selection.pairs(name), name)
        if name == "overall_winners":
            return _with_intervals(selection, selection.rows(name), name)
        stored = selection.stored(name)
        if "subject" in stored and stored["subject"].isna().any() and name != "warnings":
            return selection.means(name)
        return selection.pairs(name)

    def _values(self, asked: Sequence[str] | None, keys: Sequence[str]) -> list[str]:
        rows, column = self.rows, self.selection.column
        ends = {end for name in rows.columns for end in self._ends(name)}
        known = [name for name in rows.columns if name not in keys]
        if asked is not None:
            for name in asked:
                if name not in rows:
                    raise unknown("column", name, known)
            return [name for name in asked if name not in keys]
        if self.kind not in _COLUMNS:
            return [name for name in known if name not in ends and rows[name].notna().any()]
        usual = [column(name) for name in _COLUMNS[self.kind]]
        # Earlier releases adjusted by Holm's method alone.
        usual = ["p_holm" if n == column("p_adjusted") and n not in rows else n for n in usual]
        shown = [name for name in usual if name in rows]
        if "failed" in shown and not rows["failed"].any():
            shown.remove("failed")
        if "count" in shown and rows["count"].nunique() == 1:
            shown.remove("count")
        return [name for name in shown if name == shown[0] or rows[name].notna().any()]

    def _ends(self, name: str) -> list[str]:
        """The columns that hold the interval of a column."""
        estimates = "difference", "trials_needed", "mean", "accuracy"
        if name == next((each for each in estimates if each in self.rows), None):
            ends = ["ci_low", "ci_high"]
        else:
            ends = [f"{name.removeprefix('trials_')}_{end}" for end in ("low", "high")]
        return ends if all(end in self.rows for end in ends) else []

    def columns(self) -> list[_tex.Column]:
        rows, keys = self.rows, self.keys
        cells = pd.DataFrame({name: self._cells(name) for name in self.values})
        headers = [_HEADERS.get(name) or _labels.column_label(name) for name in self.values]
        numeric = [pd.api.types.is_numeric_dtype(rows[name]) for name in self.values]
        if self.side_by_side:
            keys = [key for key in keys if key != "metric"]
            line = rows.groupby(keys, dropna=False, sort=False).ngroup()
            metrics = list(rows["metric"].unique())
            means = cells.assign(line=line, metric=rows["metric"]).pivot(
                index="line", columns="metric", values="mean"
            )
            # A metric can be undefined in some fits, so a row may have several counts.
            rest = cells.drop(columns="mean").groupby(line).agg(_each_once)
            cells = pd.concat([means[metrics].fillna("–"), rest], axis=1)
            names = [_labels.capitalized(_labels.metric_name(metric)) for metric in metrics]
            names = [
                n + " (bits/min)" * (m == "bit_rate") for n, m in zip(names, metrics, strict=True)
            ]
            headers, numeric = names + headers[1:], [True] * cells.shape[1]
            rows = rows[~line.duplicated()]
        grouping = [key for key in keys[:-1] if not key.startswith("pipeline_")]
        return [
            *(
                _tex.Column(
                    _HEADERS.get(key) or _labels.column_label(key),
                    [_key_text(key, value) for value in rows[key]],
                    key=keys[: place + 1] == grouping[: place + 1],
                )
                for place, key in enumerate(keys)
            ),
            *(
                _tex.Column(header, list(cells.iloc[:, place]), numeric[place])
                for place, header in enumerate(headers)
            ),
        ]

    def _cells(self, name: str) -> list[str]:
        rows = self.rows
        if not pd.api.types.is_float_dtype(rows[name]):
            return ["–" if pd.isna(value) else str(value) for value in rows[name]]
        if re.search(r"^p_|_p_value$", name):
            return [p_value(p) for p in rows[name]]
        parts = rows[[name, *self._ends(name)]].astype(float)
        metrics = rows.get("metric", pd.Series("", rows.index))
        decimals = {metric: self._decimals(name, part) for metric, part in parts.groupby(metrics)}
        texts = []
        for row, (value, *ends) in enumerate(parts.itertuples(index=False)):
            places = decimals[metrics[row]]
            text = number(value, places)
            if name == "trials_needed" and (status := rows["status"][row]) != "reached":
                texts.append(f"≤{text}" if status == "at smallest size" else status)
            elif any(map(math.isfinite, ends)):
                low, high = (number(end, places) for end in ends)
                texts.append(f"{text} [{low},\N{NO-BREAK SPACE}{high}]")
            else:
                texts.append(text)
        return texts

    def _decimals(self, name: str, parts: pd.DataFrame) -> int:
        """Three for a score; fewer for large values, and more for narrow intervals."""
        sizes = parts.iloc[:, 0].abs().replace(math.inf, math.nan).dropna()
        if name.startswith("trials_") or (name not in _SCORES and (sizes % 1 == 0).all()):
            return 0
        if self.digits is not None:
            return self.digits
        largest = sizes.max()
        usual = (
            0
            if largest >= 1000
            else 1
            if largest >= 10
            else 2
            if name in ("effect_size", "bits_per_minute")
            else 3
        )
        finest = (
            (parts.iloc[:, -1] - parts.iloc[:, 0]).median() if parts.shape[1] > 1 else largest / 10
        )
        return max(usual, min(8, -math.floor(math.log10(finest)))) if finest > 0 else usual

    def heading(self, given: str | None) -> str:
        """The caption's first sentence, with the keys that all rows share."""
        text = _CAPTIONS.get(self.kind) or _labels.column_label(self.kind)
        text += ", over whole learning curves" if "overall_" in self.name else ""
        first, several = self.rows.iloc[0], len(self.selection.subjects) > 1
        fixed = [
            _labels.metric_name(first[key]) if key == "metric" else _labels.setting(key, first[key])
            for key in self.fixed
            if key in ("subject", "dataset") or pd.notna(first[key])
            if not (key == "metric" and self.side_by_side) and (key != "subject" or several)
        ]
        return (given or text).strip().rstrip(".") + (f" ({', '.join(fixed)})." if fixed else ".")

    def explanations(self) -> list[str]:
        rows, column = self.rows, self.selection.column
        found = self._about_counts()
        with_ends = [name for name in self.values if rows[self._ends(name)].notna().any(axis=None)]
        if with_ends:
            found.append(f"Brackets hold {_INTERVAL}s.")
        if self.kind == "calibration" and with_ends:
            found.append("A dash in one is an end that the measured sizes do not bound.")
        if "trials_saved" in self.values:
            baselines = " or ".join(rows["baseline_pipeline"].dropna().unique())
            found.append(f"Savings are against {baselines}, with bounds that ignore the pairing.")
        if self.kind == "summary" and column("chance") in rows:
            levels = rows.groupby("metric", sort=False)[column("chance")].agg(["min", "max"])
            found += [
                f"The chance level of {_labels.metric_name(str(metric))} is "
                f"{' to '.join(dict.fromkeys(format(level, '.3g') for level in own))}."
                for metric, own in levels.dropna().iterrows()
            ]
        if self.kind == "comparisons":
            tests = rows["test_name" if "test_name" in rows else "method"]  # Its earliest name.
            found.append(f"Tests: {', '.join(tests.dropna().unique()) or 'none'}.")
            if too_few := _labels.too_few(rows):
                found.append(_labels.capitalized(too_few) + ".")
        if "p_value" in self.values:
            found.append("𝑝 is not adjusted for the number of tests.")
        if column("p_chance") in self.values:
            found.append("The 𝑝-values against chance are one-sided and not adjusted.")
        if "pipeline_a" in rows:
            found += [text for name, text in _OF_PAIRS.items() if column(name) in self.values]
        return found

    def _about_counts(self) -> list[str]:
        """What a mean is taken over, and so what its interval is about."""
        rows = self.rows
        if self.kind == "summary":
            subject = rows["subject"] if "subject" in rows else pd.Series([None])
            units = [
                "subjects" if pd.isna(name) else "repetitions" if name == "simulated" else "splits"
                for name in subject
            ]
        elif self.kind == "comparisons":
            units = [f"{unit}s" for unit in rows["unit"].dropna()]
        else:
            units = ["subjects"] if self.kind == "meta_analysis" else []
        if not units:
            return []
        counted = "𝑛" if rows["count"].nunique() > 1 else rows["count"].iloc[0]
        if counted == 1:
            return ["Each value is that of a single " + units[0].removesuffix("s") + "."]
        over = " or, with a single subject, ".join(sorted(set(units), key="subjects".__ne__))
        shared = "splits" in units or "folds" in units
        allowed = ", whose shared trials the intervals allow for" if shared else ""
        return [f"Means are over {counted} {over}{allowed}."]


def _each_once(texts: "pd.Series[str]") -> str:
    return "/".join(texts) if texts.nunique() > 1 else str(texts.iloc[0])


def _key_text(key: str, value: object) -> str:
    if key == "metric":
        return _labels.metric_name(str(value))
    return "all" if value is None or value != value else _labels.value_text(value)


def number(value: float, decimals: int) -> str:
    if math.isnan(value):
        return "–"
    # A half is rounded up, as in the report.
    with decimal.localcontext(decimal.Context(rounding=decimal.ROUND_HALF_UP)):
        text = f"{decimal.Decimal(str(abs(value))):.{decimals}f}" if math.isfinite(value) else "∞"
    return "−" + text if value < 0 and text.strip("0.") else text


def p_value(p: float) -> str:
    """Three decimals, or as many as keep it on its side of a usual level."""
    if p < 0.001:
        return "<0.001"
    decimals = 3
    while decimals < 8 and any(
        p < level <= float(number(p, decimals)) for level in (0.01, 0.025, 0.05)
    ):
        decimals += 1
    return number(p, decimals)


def _with_intervals(selection: Selection, winners: pd.DataFrame, name: str) -> pd.DataFrame:
    """A table of winners with the intervals that the summaries and the comparisons have."""
    column, results = selection.column, selection.results
    keys = [key for key in [*results.axes, "subject", "train_size", "metric"] if key in winners]
    within = "subject" in winners
    sources = ["comparisons_by_subject" if within else name.replace("winners", "comparisons")]
    pairs = [results.table(source) for source in sources if selection.has(source)]
    if "train_size" in keys and not within and selection.has("meta_analysis"):
        pairs.append(results.table("meta_analysis").query("dataset.isna()"))
    if pairs:
        both = pd.concat(pairs)
        runner_up = column("runner_up")
        leads = []
        for a, b, sign in ("pipeline_a", "pipeline_b", 1), ("pipeline_b", "pipeline_a", -1):
            # A lead is positive for the better pipeline, also where that has the lower score.
            signs = [-sign if results.goals[name] == "lower" else sign for name in both["metric"]]
            ends = both[["ci_low", "ci_high"]].mul(signs, axis=0)
            found = {"pipeline": both[a], runner_up: both[b]}
            found |= {
                f"{column('lead')}_low": ends.min(axis=1),
                f"{column('lead')}_high": ends.max(axis=1),
            }
            leads.append(both[keys].assign(**found))
        winners = winners.merge(pd.concat(leads), "left", [*keys, "pipeline", runner_up])
    if "train_size" in keys:
        means = results.table("summary") if within else Selection(results, {}).means("summary")
        winners = winners.merge(means[[*keys, "pipeline", "ci_low", "ci_high"]], "left")
    return winners
