"""Reads a result folder, without Java."""

import json
import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from discern import _display
from discern._wording import reworded

if TYPE_CHECKING:
    from discern._models import Model

FORMAT_VERSION = 2


def open(folder: str | os.PathLike[str]) -> "Results":
    """The results in a folder that a run has finished."""
    return Results(folder)


class Results:
    """A result folder on this machine. Each table is an attribute: `results.scores`.

    Attributes:
        name: The study's title.
        axes: The grid's axes, which are the first columns of every table.
        datasets: The names under the study's `datasets`; the first axis, `dataset`, holds them.
        pipelines: Their names, in the study's order.
        goals: For each metric, whether `higher` or `lower` is better, or `none`.
        cautions: The warnings that the study does not accept, in sentences.
        answer: The outcome in three lines at most, as it opens the report.
        findings: What wins where, in sentences.
        methods: A paragraph to adapt for a paper.
        references: Its sources, as BibTeX. Empty in a folder that an earlier release wrote last.
        record: The contents of `run.json`.
        report: The path of `report.html`.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).expanduser().absolute()
        if not (self.folder / "outline.json").is_file():
            raise FileNotFoundError(
                f"{self.folder} holds no finished study. Make or finish it with: "
                f"discern run STUDY --out {shlex.quote(str(self.folder))}"
            )
        outline = self._json("outline.json")
        self.record: dict[str, Any] = self._json("run.json")
        self.report = self.folder / "report.html"
        self.name: str = outline["name"]
        self.axes: list[str] = outline["axes"]
        self.datasets: list[str] = outline.get("datasets", [])
        self.pipelines: list[str] = outline["pipelines"]
        self.cautions: list[str] = [
            reworded(text, self.folder) for text in outline.get("warnings", [])
        ]
        if self.record["rows"]["finished"] < self.record["rows"]["planned"]:
            self.cautions.insert(0, "The latest run did not finish; these findings are older.")
        self.answer: list[str] = outline.get("answer", [])
        self.findings: list[str] = outline["findings"]
        self.methods: str = outline["methods"]
        sources = self.folder / "references.bib"
        self.references = sources.read_text(encoding="utf-8") if sources.is_file() else ""
        self.goals: dict[str, str] = {m["name"]: m["goal"] for m in outline["measures"]}

    def _json(self, name: str) -> Any:
        try:
            contents = json.loads((self.folder / name).read_text(encoding="utf-8"))
            version = contents["format_version"]
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(f"{self.folder / name} is damaged: {error}") from None
        if version > FORMAT_VERSION:
            raise ValueError(f"{self.folder} was written by a newer discern; update this one.")
        return contents

    def tables(self) -> list[str]:
        """The names of the tables in the folder."""
        return sorted({file.parent.name for file in self.folder.glob("[!_.]*/[!_.]*.parquet")})

    def table(self, name: str, columns: list[str] | None = None) -> pd.DataFrame:
        """A table, or only some of its columns. It is read anew at each call."""
        if name not in self.tables():
            raise KeyError(f"{self.folder} has no table {name!r}, but {', '.join(self.tables())}.")
        files = sorted((self.folder / name).glob("[!_.]*.parquet"))
        parts = [pq.ParquetFile(file).read(columns) for file in files]
        rows: pd.DataFrame = pa.concat_tables(parts, promote_options="permissive").to_pandas()
        rows = rows if columns is None else rows[columns]
        # Tasks finish in any order, and so the files of these tables come in any.
        if "repetition" in rows and "pipeline" in rows:
            keys = [*self.axes, "subject", "train_size", "repetition", "pipeline"]
            rows = self._sorted(rows, [key for key in keys if key in rows])
        return rows

    def _sorted(self, rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
        rank = {name: place for place, name in enumerate(self.pipelines)}
        return rows.sort_values(
            keys,
            key=lambda column: column.map(rank) if column.name == "pipeline" else column,
            kind="stable",
            ignore_index=True,
        )

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or "folder" not in vars(self):
            raise AttributeError(name)
        try:
            return self.table(name)
        except KeyError as missing:
            raise AttributeError(missing.args[0]) from None

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.table(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables()]

    def metric(self, *metrics: str, table: str = "summary") -> pd.DataFrame:
        """The summary's rows of these metrics, with the pipelines in the study's order."""
        if unknown := [metric for metric in metrics if metric not in self.goals]:
            raise ValueError(f"{self.folder} has the metrics {list(self.goals)}, not {unknown}.")
        rows = self.table(table)
        return self._sorted(rows[rows["metric"].isin(metrics)], ["pipeline"])

    def fit(
        self,
        pipeline: str | None = None,
        subject: str | int | None = None,
        out: str | os.PathLike[str] | None = None,
        *,
        grid: Mapping[str, Any] | None = None,
        **axes: Any,
    ) -> "Model":
        """Trains a pipeline on all of a subject's trials, as `discern fit` does.

        Calling this is your consent to run the Python code that the study names.

        Args:
            pipeline: Default: the overall winner.
            subject: Default: all subjects, for a model that suits a new one.
            out: A file to save the model in.
            grid: The value of each axis, if the study has a grid or several data sets. They may
                also be given as keywords: `bins=20`.
        """
        from discern._models import fit_results

        model = fit_results(self.folder, pipeline, subject, {**(grid or {}), **axes})
        if out is not None:
            model.save(out)
        return model

    def to_moabb(self, metric: str, train_size: int | None = None) -> pd.DataFrame:
        """Mean scores in MOABB's columns, at one training size (default: each subject's largest).

        MOABB averages the rows of a subject, so sizes are never mixed, and each cell of the grid
        is a dataset of its own. A pipeline without a successful fit has the score NaN.
        """
        rows = self.metric(metric)
        if self.goals[metric] != "higher":
            raise ValueError(f"MOABB takes a higher score for a better one, unlike {metric}.")
        unit = [*self.axes, "subject"]
        sizes = rows["train_size"]
        largest = rows.groupby(unit, dropna=False)["train_size"].transform("max")
        rows = rows[sizes == (largest if train_size is None else train_size)]
        if rows.empty:
            raise ValueError(f"The training sizes are {sorted(set(sizes))}, not {train_size}.")
        keys = [*unit, "train_size", "pipeline"]
        scores = self.table("scores", [*keys, "train_count", "test_count"])
        rows = rows.merge(scores.groupby(keys, dropna=False).mean().reset_index(), "left", keys)
        grid = self.axes[1:] if self.datasets else self.axes
        cells = [caption(rows.iloc[[i]], grid) for i in range(len(rows))]
        names = list(rows["dataset"]) if self.datasets else [self.name] * len(rows)
        return pd.DataFrame(
            {
                "score": rows["mean"],
                "time": np.nan,
                "samples": rows["train_count"],
                "samples_test": rows["test_count"],
                "n_classes": np.nan,
                "subject": rows["subject"],
                "session": "all",
                "channels": np.nan,
                "n_sessions": np.nan,
                "dataset": [f"{n} ({c})" if c else n for n, c in zip(names, cells, strict=True)],
                "pipeline": rows["pipeline"],
            }
        )

    def to_latex(
        self,
        table: str | None = None,
        metric: str | Sequence[str] | None = None,
        *,
        columns: Sequence[str] | None = None,
        digits: int | None = None,
        caption: str | None = None,
        label: str | None = None,
        width: float = 120,
        **chosen: Any,
    ) -> str:
        """A table as LaTeX, with its intervals and a caption that explains them. It needs booktabs.

        Args:
            table: Any table's name. Default: the mean scores over subjects. `methods` gives the
                Methods text instead, which cites `references` and needs natbib.
            metric: One or several. Default: all.
            columns: Those to print beside the keys. Default: the usual ones of a paper.
            digits: Decimals. Default: three for scores, and more where intervals are narrower.
            caption: Plain text, in place of the caption's first sentence.
            label: For `\\ref`. Default: `tab:` and the table's name.
            width: The millimetres to fit into. From 131 on, it spans a page's two columns.
            chosen: Values of `pipeline`, `subject`, `train_size` or an axis, as in `discern.plots`.
        """
        from discern import _citing
        from discern._latex import to_latex
        from discern._selection import Selection

        if table == "methods":
            works = self._json("outline.json").get("references", [])
            return _citing.methods(self.methods, works, self.references)
        metrics = [metric] if isinstance(metric, str) else metric or []
        selection = Selection(self, chosen)
        return to_latex(selection, table, metrics, columns, digits, caption, label, width)

    def __repr__(self) -> str:
        warnings = [f"Warning: {text}" for text in self.cautions]
        return "\n".join([f"{self.name} ({self.folder})", *warnings, *self.findings])

    def _repr_html_(self) -> str:
        return _display.page(self)


def caption(rows: pd.DataFrame, columns: Sequence[str], separator: str = ", ") -> str:
    """The values that some columns have in the first row."""
    return separator.join(f"{column} = {rows[column].iloc[0]}" for column in columns)
