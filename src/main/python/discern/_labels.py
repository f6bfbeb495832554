"""The words that figures and tables have for metrics, columns and settings."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

# A column that figures add for the time of a scalp map. It is named as the argument that sets it.
MOMENT = "times="

_METRICS = {
    "auc": "AUC",
    "auc_ovo": "one-vs-one AUC",
    "auc_ovr": "one-vs-rest AUC",
    "kappa": "Cohen's κ",
    "bayes_error": "Bayes error",
    "lda_error_limit": "limit of LDA's error",
    "two_step_error_limit": "limit of two-step LDA's error",
    "two_step_error_bound": "bound on two-step LDA's error",
    "two_step_condition": "condition number",
}
_UNITS = {
    "accuracy": "proportion",
    "balanced_accuracy": "proportion",
    "error": "proportion",
    "training_error": "proportion",
    "bayes_error": "proportion",
    "bit_rate": "bits/min",
}
_COLUMNS = {
    "train_size": "Training trials",
    "dataset": "Data set",
    "rounds": "Rounds of flashes",
}


def metric_name(metric: str) -> str:
    """A metric as it stands in a sentence."""
    if metric.startswith("error_"):
        return f"error in class {metric.removeprefix('error_')}"
    return _METRICS.get(metric, metric.replace("_", " "))


def with_unit(text: str, metric: str) -> str:
    """A text about a metric, followed by the metric's unit if it has one."""
    unit = _UNITS.get("error" if metric.startswith("error_") else metric)
    return f"{text} ({unit})" if unit else text


def metric_label(metric: str) -> str:
    """A metric as it stands on an axis."""
    if metric == "auc":
        return "Area under ROC curve (AUC)"
    return with_unit(capitalized(metric_name(metric)), metric)


def column_label(column: str) -> str:
    return _COLUMNS.get(column, capitalized(column.replace("_", " ")))


def capitalized(text: str) -> str:
    """Leaves symbols such as k, κ and iLDA as they are."""
    word = text.split(" ")[0]
    plain = len(word) > 1 and word.isascii() and word.islower()
    return text[0].upper() + text[1:] if plain else text


def value_text(value: Any) -> str:
    """A value of a key column. Nulls turn a column's whole numbers into floats."""
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def setting(column: str, value: Any) -> str:
    """A column's value as it stands in a title or a caption."""
    if pd.isna(value):
        overall = {"subject": "all subjects", "dataset": "all data sets"}
        return overall.get(column, f"any {column}")
    text = value_text(value)
    words = {
        "subject": f"subject {text}",
        "train_size": f"{text} training trials",
        "target_score": f"target {text}",
        "component": f"component {text}",
    }
    return text if column in ("pipeline", MOMENT) else words.get(column, f"{column} = {text}")


def too_few(pairs: pd.DataFrame) -> str:
    """Why an interval may exclude zero beside an open verdict, if the subjects are so few."""
    if "test_name" not in pairs:  # The earliest folders lack it.
        return ""
    tested = pairs[pairs["test_name"].notna()]
    if tested.empty or (tested["test_name"] != "sign-flip").any():
        return ""
    most = int(tested["count"].max())
    return f"with {most} subjects, no difference can be significant" if 2 / 2**most > 0.05 else ""


def title(rows: pd.DataFrame, columns: Sequence[str]) -> str:
    """The values that some columns have in the first row."""
    return ", ".join(setting(column, rows[column].iloc[0]) for column in columns)
