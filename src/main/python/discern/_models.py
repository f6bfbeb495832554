"""Fitted models. The engine holds them and does all the work; see ModelRequests.java."""

import os
import re
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from discern import _requests, _samples
from discern._engine import StudyError
from discern._pipes import Handle
from discern._streams import Stream
from discern._wording import not_scored, reworded


def load(path: str | os.PathLike[str], *, python: bool | str = False) -> "Model":
    """The model in a file that `discern fit` or `Model.save` has written.

    Args:
        python: Your consent to run the code in a model of a Python method, which can do anything
            that you can. True runs it with this interpreter, and a path with that one.
    """
    return Model(Path(path).expanduser().absolute(), os.fspath(path), python)


def fit_results(
    folder: Path, pipeline: str | None, subject: object, axes: Mapping[str, Any]
) -> "Model":
    with tempfile.TemporaryDirectory(prefix="discern-") as scratch:
        file = Path(scratch, "fitted.model")
        options = {"out": file, "python": sys.executable, "pipeline": pipeline, "subject": subject}
        words = [f"--{key}={value}" for key, value in options.items() if value is not None]
        words += ["--", str(folder)]
        for axis, value in axes.items():
            words.append(f"{axis}={str(value).lower() if isinstance(value, bool) else value}")
        _requests.execute(["fit", *words], reword=partial(reworded, results=folder))
        return Model(file, "the model", python=True)


class Model:
    """A fitted pipeline with the preparation of its data. `load` and `Results.fit` give one.

    It can be pickled, and it outlasts its file and the engine.

    Attributes:
        classes: Their names. Of two, the second has the scores above 0.
        channels: Those that it needs, in the order in which arrays and streams have them.
        sample_rate: That of the training data in hertz, or None if they had none.
    """

    def __init__(self, file: Path, name: str, python: bool | str) -> None:
        self._name = name
        self._python = python
        self._handle: Handle | None = None
        about = self._load(file)
        self._contents = file.read_bytes()
        self._lines: list[str] = about["lines"]
        self._takes_rows: bool = about["takes_rows"]
        self.classes: list[str] = about["classes"]
        self.channels: list[str] = about["channels"]
        self.sample_rate: float | None = about["sample_rate"] or None
        for text in about["warnings"]:
            warnings.warn(text, stacklevel=3)

    def _load(self, file: Path) -> dict[str, Any]:
        python = sys.executable if self._python is True else self._python
        about = _requests.call(
            "model-load",
            as_caller=bool(python),
            path=str(file),
            name=self._name,
            python=os.fspath(python) if python else None,
        )
        self._handle = about["model"]
        return about

    def _call(self, kind: str, /, **arguments: Any) -> dict[str, Any]:
        if self._handle is None or not self._handle.is_alive:
            with tempfile.TemporaryDirectory(prefix="discern-") as scratch:
                Path(scratch, "kept.model").write_bytes(self._contents)
                self._load(Path(scratch, "kept.model"))
        try:
            return _requests.call(kind, model=self._handle, **arguments)
        except StudyError as refusal:
            raise StudyError(re.sub(r"(?<!\S)--(events|every)\b", r"\1=", str(refusal))) from None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_handle": None}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the model's file. Only an earlier model is ever replaced."""
        self._call("model-save", path=str(Path(path).expanduser().absolute()))

    def predict(
        self,
        data: Any,
        *,
        events: str | Iterable[str | int] | None = None,
        every: float | None = None,
        set: Mapping[str, Any] | None = None,
        prepared: bool = False,
        channels: Sequence[str] | None = None,
        sample_rate: float | None = None,
        unit: str | None = None,
        start: float | None = None,
    ) -> pd.DataFrame:
        """Scores new data, which is first prepared as the study prepared its own.

        The table has the columns of `discern predict`. Its `attrs` have `dropped`, the number of
        epochs without a row by reason, and a speller's `selections`.

        Args:
            data: A file or a list of files, MNE's `Raw` or `Epochs`, an array (epoch, channel,
                time), or rows of features. For a model of signals, a 2-d array is a recording as
                (channel, time), and a DataFrame is one with a column per channel.
            events: The names of the events to score, where there are no labels. For a recording
                in an array or a DataFrame, their sample numbers.
            every: The seconds by which a window slides, in place of events.
            set: Keys of the data block that the files need otherwise: `{"signal": "x_test"}`.
            prepared: Whether an array's epochs are already filtered, resampled, referenced and
                cut, and in µV if the training data had a unit. They are scored as they are.
            channels: The names of an array's channels. Default: those of the training data.
            sample_rate: An array's, in hertz. Default: that of the training data.
            unit: An array's: V, mV, uV or nV. Default: that of the training data.
            start: The time of the first sample in an array's epochs, in seconds from the event.

        Raises:
            StudyError: The data does not suit the model.
        """
        request = _samples.request(data, events, self._takes_rows)
        options = _samples.options(channels, sample_rate, unit, start)
        if options and (prepared or request["name"] not in _samples.PLAIN):
            raise StudyError(f"{', '.join(options)}: this is only for arrays still to be prepared.")
        if prepared and (request["name"] != _samples.ARRAY or request["continuous"]):
            raise StudyError("prepared=True takes an array of epochs.")
        if request.get("continuous") is False and (every is not None or events is not None):
            raise StudyError("events= and every= are for recordings, and these are epochs.")
        reply = self._call(
            "model-predict",
            as_caller="files" in request,
            prepared=bool(prepared),
            every=None if every is None else float(every),
            set=[f"{key}={_samples.as_json(value)}" for key, value in (set or {}).items()],
            **request | options,
        )
        rows = pd.DataFrame(reply["tables"][0]["rows"], columns=reply["tables"][0]["columns"])
        rows["onset"] = rows["onset"].astype(float)
        rows.attrs = {"dropped": reply["dropped"], "selections": reply["selections"]}
        dropped = [not_scored(n, why) for why, n in reply["dropped"].items()]
        # A caller who gives epochs expects a row for each.
        for text in reply["warnings"] + (dropped if request.get("continuous") is False else []):
            warnings.warn(text, stacklevel=2)
        return rows

    def _score(self, epochs: Any) -> pd.DataFrame:
        """The rows of prepared epochs as (epoch, channel, time), without any warning."""
        reply = self._call("model-predict", prepared=True, samples=np.ascontiguousarray(epochs))
        return pd.DataFrame(reply["tables"][0]["rows"], columns=reply["tables"][0]["columns"])

    def stream(
        self,
        *,
        channels: Sequence[str] | None = None,
        sample_rate: float | None = None,
        unit: str | None = None,
        every: float | None = None,
    ) -> Stream:
        """Starts a live signal, by default with the channels, rate and unit of the training data.

        Args:
            every: The seconds by which a window slides, besides any events.

        Raises:
            StudyError: The model cannot work live, or not on this signal.
        """
        reply = self._call(
            "model-stream",
            every=None if every is None else float(every),
            **_samples.options(channels, sample_rate, unit),
        )
        return Stream(reply["stream"], self._handle)

    def __repr__(self) -> str:
        return "\n".join(self._lines)
