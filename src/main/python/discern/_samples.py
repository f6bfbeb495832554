"""Describes what a model is to score in the terms of the engine's request."""

import json
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from discern._data import _as_text, _is_epochs, _is_raw
from discern._engine import StudyError

Request = dict[str, Any]
ARRAY = "array"
# The inputs that do not state their own rate and unit.
PLAIN = (ARRAY, "table")
_IN_VOLTS = ("eeg", "eog", "ecg", "emg", "seeg", "ecog", "dbs", "bio")
_NO_LABEL = "?"


def as_json(value: Any) -> str:
    """JSON is YAML too."""

    def plain(other: Any) -> Any:
        if isinstance(other, np.generic | np.ndarray):
            return other.tolist()
        if isinstance(other, os.PathLike):
            return os.fspath(other)
        raise StudyError(f"A {type(other).__name__} cannot be part of a setting.")

    return json.dumps(value, default=plain, ensure_ascii=False)


def numbers(values: Any) -> Any:
    """An array of doubles in C order, with NaN for what is masked."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(values.astype(float), np.nan)
        return np.ascontiguousarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise StudyError(f"The samples must be an array of real numbers ({error}).") from None


def sample_numbers(events: Any) -> Any:
    given = np.atleast_1d(events if isinstance(events, np.ndarray) else _listed(events))
    if given.size and not (
        given.ndim == 1
        and given.dtype.kind in "iuf"
        and np.isfinite(given).all()
        and (given == np.rint(given)).all()
    ):
        raise StudyError("events must be a list of whole sample numbers, the first sample being 0.")
    return given.astype(np.int64).ravel()


def options(
    channels: Sequence[str] | None,
    sample_rate: float | None,
    unit: str | None,
    start: float | None = None,
) -> Request:
    """Those that are given."""
    if sample_rate is not None and not 0 < sample_rate < np.inf:
        raise StudyError(f"sample_rate must be above 0, but is {sample_rate}.")
    given = {
        "channels": None if channels is None else [str(name) for name in _listed(channels)],
        "sample_rate": None if sample_rate is None else float(sample_rate),
        "unit": unit,
        "start": None if start is None else float(start),
    }
    return {key: value for key, value in given.items() if value is not None}


def request(data: Any, events: Any, takes_rows: bool) -> Request:
    """`takes_rows` is whether the model was fitted on features, and not on signals."""
    named = {"events": [str(name) for name in _listed(events)]}
    files = [data] if isinstance(data, str | os.PathLike) else data
    if isinstance(files, list | tuple) and files and isinstance(files[0], str | os.PathLike):
        return named | {"name": "files", "files": [os.path.expanduser(file) for file in files]}
    if _is_raw(data):
        return named | _of_raw(data)
    if _is_epochs(data):
        return _of_epochs(data)
    about: Request = {"name": ARRAY}
    table = data if isinstance(data, pd.DataFrame) else None
    if table is not None:
        numeric = table.select_dtypes(["number", "bool"])
        about = {"name": "table", "channels": [str(name) for name in numeric.columns]}
        data = numeric.to_numpy(float, na_value=np.nan)
        data = data if takes_rows else data.T
    samples = numbers(data)
    if samples.ndim not in (2, 3) or samples.size == 0:
        wanted = "(epoch, feature)" if takes_rows else "(epoch, channel, time) or (channel, time)"
        raise StudyError(f"The array must be {wanted}, but has the shape {samples.shape}.")
    if samples.ndim == 3 or takes_rows:
        marks = _marks([[_NO_LABEL]] * len(samples), table)
        return about | {"samples": np.atleast_3d(samples), "continuous": False, "marks": marks}
    about |= {"samples": samples[None], "continuous": True}
    if any(isinstance(name, str) for name in _listed(events)) or events is None:
        return about | named
    marks = [{"sample": int(n), "names": [_NO_LABEL]} for n in np.sort(sample_numbers(events))]
    return about | {"events": [_NO_LABEL], "marks": marks}


def _listed(values: Any) -> list[Any]:
    if values is None:
        return []
    return [values] if np.isscalar(values) else list(values)


def _of_mne(data: Any) -> Request:
    kinds = data.get_channel_types()
    return {
        "channels": data.ch_names,
        "kinds": kinds,
        "units": ["V" if kind in _IN_VOLTS else "" for kind in kinds],
        "sample_rate": float(data.info["sfreq"]),
    }


def _of_raw(raw: Any) -> Request:
    notes = raw.annotations
    marks = []
    for onset, seconds, text in zip(notes.onset, notes.duration, notes.description, strict=True):
        mark: Request = {"onset": float(onset - raw.first_time), "duration": float(seconds)}
        # MNE puts the type of a BrainVision marker before its name.
        kind, _, name = str(text).partition("/")
        is_typed = bool(name) and not kind.lower().startswith("bad")
        names = {"names": [str(text), name], "type": kind} if is_typed else {"names": [str(text)]}
        marks.append(mark | names)
    samples = numbers(raw.get_data(verbose="error"))[None]
    return _of_mne(raw) | {"name": "Raw", "samples": samples, "continuous": True, "marks": marks}


def _of_epochs(epochs: Any) -> Request:
    if not epochs.preload:
        epochs = epochs.copy()  # Reading them drops the bad ones.
    samples = numbers(epochs.get_data(verbose="error"))
    if len(samples) == 0:
        raise StudyError("MNE has dropped all epochs. See drop_log.")
    names = {code: str(name) for name, code in epochs.event_id.items()}
    labels = [[names[code], *names[code].split("/"), str(code)] for code in epochs.events[:, 2]]
    return _of_mne(epochs) | {
        "name": "Epochs",
        "samples": samples,
        "continuous": False,
        "start": float(epochs.times[0]),
        "marks": _marks([list(dict.fromkeys(own)) for own in labels], epochs.metadata),
    }


def _marks(names: list[list[str]], fields: pd.DataFrame | None) -> list[Request]:
    columns = {} if fields is None else {str(k): _as_text(v) for k, v in fields.items()}
    return [
        {"names": own, "fields": {key: str(values[row]) for key, values in columns.items()}}
        for row, own in enumerate(names)
    ]
