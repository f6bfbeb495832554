"""Writes data that lives in Python as files which the engine reads like any others."""

import copy
import hashlib
import os
import re
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from discern._engine import StudyError
from discern._inputs import Inputs

Block = dict[str, Any]
_FORMS = (
    "MNE epochs or Raw, (X, y), (X, y, DataFrame of metadata), a dict of those by subject, or a"
    " MOABB (dataset, paradigm)"
)
# The field of an epoch that the engine takes for its input_index.
_INPUT_INDEX = "discern:input_index"
_SAMPLES_AT_ONCE = 100_000


class Arrays(NamedTuple):
    """One subject's arrays.

    Attributes:
        named: X and y, and the channels' names and the sessions where they are known.
        metadata: Its other columns.
    """

    named: dict[str, Any]
    metadata: dict[str, Any]


def store_data(data: Any, inputs: Inputs) -> tuple[Path, Block]:
    """The folder of the files, and the data block that reads them.

    One subject is in memory at a time. Its files are written once, and linked into the folder of
    each set of subjects that it is part of.
    """
    stored: dict[str, Path] = {}
    blocks: list[Block] = []
    # Results that were begun without metadata would take the files with them for changed ones.
    forms = {file.parent.name.partition("-")[0] for file in inputs.folder.glob("*/*.npz")}
    with_metadata = "arrays" in forms or "subject" not in forms
    for key, part in _subjects(data):
        subject = str(key)
        if not re.fullmatch(r"[^./\\:*?\"<>|\x00-\x1f][^/\\:*?\"<>|\x00-\x1f]*", subject):
            raise StudyError(f"data: the subject {subject!r} cannot be part of a file's name.")
        if subject.casefold() in map(str.casefold, stored):
            raise StudyError(f"data: two subjects are called {subject!r}.")
        if isinstance(part, Arrays):
            kept = part if with_metadata else part._replace(metadata={})
            stored[subject], block = _store_arrays(subject, kept, inputs)
        else:
            store = _store_epochs if _is_epochs(part) else _store_raw
            stored[subject], block = store(subject, part, inputs)
        blocks.append(block)
    if not blocks:
        raise StudyError("data: there is no subject.")
    if any(block != blocks[0] for block in blocks):
        raise StudyError(
            "data: all subjects must come in one form, with the same axes, and all or none with"
            " sessions."
        )
    name = "data-" + _digest(sorted(folder.name for folder in stored.values()))
    return inputs.add(name, partial(_link, list(stored.values()))), blocks[0]


def _subjects(data: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(data, Mapping):
        for subject, part in data.items():
            yield subject, _one(part)
    elif isinstance(data, tuple | list) and any(hasattr(d, "subject_list") for d in data):
        yield from _from_moabb(*sorted(data, key=lambda d: not hasattr(d, "subject_list")))
    elif hasattr(data, "subject_list"):
        raise StudyError("data: a MOABB data set needs its paradigm: data=(dataset, paradigm).")
    elif _has_metadata(data):
        yield from _by_metadata(*data)
    elif _is_epochs(data) and data.metadata is not None and "subject" in data.metadata:
        yield from _by_metadata(data, None, data.metadata)
    else:
        yield "1", _one(data)


def _is_epochs(part: Any) -> bool:
    return hasattr(part, "event_id") and hasattr(part, "save")


def _is_raw(part: Any) -> bool:
    return hasattr(part, "first_samp") and hasattr(part, "save")


def _has_metadata(part: Any) -> bool:
    return isinstance(part, tuple | list) and len(part) == 3 and isinstance(part[2], pd.DataFrame)


def _one(part: Any) -> Any:
    """One subject's data."""
    if _is_epochs(part) or _is_raw(part):
        return part
    if _has_metadata(part):
        x, y, metadata = part
        return next(_by_metadata(x, y, metadata, divide=False))[1]
    if isinstance(part, tuple | list) and any(map(_is_raw, part)):
        raise StudyError(
            "data: give one Raw for each subject, with its events as annotations or in a channel."
            " mne.concatenate_raws joins runs."
        )
    if not (isinstance(part, tuple | list) and len(part) == 2) or any(map(_is_epochs, part)):
        raise StudyError(f"data must be {_FORMS}, but holds a {type(part).__name__}.")
    return _arrays(*part)


def _arrays(x: Any, y: Any, metadata: pd.DataFrame | None = None) -> Arrays:
    columns = {} if metadata is None else {str(name): values for name, values in metadata.items()}
    sessions = {"session": columns.pop("session")} if "session" in columns else {}
    try:
        signal = np.asarray(x)
        signal = signal if np.iscomplexobj(signal) else signal.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise StudyError(f"data: X must be an array of numbers ({error}).") from None
    if signal.ndim not in (2, 3, 4) or np.iscomplexobj(signal):
        raise StudyError(
            "data: X must be real, and (epoch, feature), (epoch, channel, time) or (epoch, channel,"
            f" time, band), but is {signal.dtype} with the shape {signal.shape}."
        )
    named = {"X": signal}
    if signal.ndim == 4:
        epochs, channels, times, bands = signal.shape
        named["X"] = signal.transpose(0, 3, 1, 2).reshape(epochs, bands * channels, times)
        named["channels"] = np.array(
            [_in_band(channel + 1, band) for band in range(bands) for channel in range(channels)]
        )
    for name, values in {"y": y, **sessions}.items():
        column = np.asarray(values)
        if column.shape not in ((len(signal),), (len(signal), 1)):
            raise StudyError(
                f"data: X has {len(signal)} epochs, but {name} has the shape {column.shape}."
            )
        if pd.isna(column).any():
            raise StudyError(f"data: {name} has a missing value.")
        named[name] = (column.astype(str) if column.dtype.kind == "O" else column).ravel()
    if isinstance(x, pd.DataFrame):
        named["channels"] = np.array([str(column) for column in x.columns])
    return Arrays(named, {name: _as_array(values) for name, values in columns.items()})


def _as_array(column: "pd.Series[Any]") -> Any:
    """Numbers where doubles hold them exactly, and text otherwise. A missing text is empty."""
    if column.dtype.kind in "bfiu" and not _is_too_long(column):
        return column.to_numpy(float, na_value=np.nan)
    return _as_text(column)


def _is_too_long(column: "pd.Series[Any]") -> bool:
    """Whether it has whole numbers that would run together as doubles, as hashes may."""
    return column.dtype.kind in "iu" and bool((column.abs() >= 2**53).any())


def _as_text(column: "pd.Series[Any]") -> Any:
    pairs = zip(column.tolist(), column.isna(), strict=True)
    return np.array(["" if missing else str(value) for value, missing in pairs])


def _in_band(channel: object, band: int) -> str:
    """By such names the engine knows a filter bank, and gives estimators its fourth axis."""
    return f"{channel}@band{band + 1}"


def _by_metadata(
    x: Any, y: Any, metadata: pd.DataFrame, divide: bool = True
) -> Iterator[tuple[Any, Any]]:
    """Each subject's part of what a MOABB paradigm's `get_data` gives."""
    # Epochs that are not loaded have no length yet.
    count = len(x.events if _is_epochs(x) else x)
    for name, values in {"the metadata": metadata, "y": metadata if y is None else y}.items():
        if len(values) != count:
            raise StudyError(f"data: there are {count} epochs, but {len(values)} rows in {name}.")
    named = divide and "subject" in metadata
    subjects = metadata["subject"].to_numpy() if named else np.ones(count, int)
    if count == 0 or pd.isna(subjects).any():
        raise StudyError(f"data: the metadata must name the subject of each of {count} epochs.")
    for subject in pd.unique(subjects):
        rows = np.flatnonzero(subjects == subject)
        own = metadata.iloc[rows].reset_index(drop=True)
        if _is_epochs(x):
            epochs = x[rows]
            if y is not None:
                _label(epochs, np.asarray(y)[rows], own)
            yield subject, epochs
        else:
            yield subject, _arrays(np.asarray(x)[rows], np.asarray(y)[rows], own)


def _label(epochs: Any, labels: Any, metadata: pd.DataFrame) -> None:
    """A paradigm's labels may differ from the events' own names."""
    import mne

    names, codes = np.unique(np.asarray(labels).astype(str), return_inverse=True)
    epochs.events[:, 2] = codes + 1
    epochs.event_id = {str(name): code + 1 for code, name in enumerate(names)}
    with mne.use_log_level("error"):
        epochs.metadata = metadata


def _from_moabb(dataset: Any, paradigm: Any = None, *rest: Any) -> Iterator[tuple[Any, Any]]:
    if rest or not hasattr(paradigm, "get_data"):
        raise StudyError("data: give one MOABB data set with its paradigm: (dataset, paradigm).")
    if not paradigm.is_valid(dataset):
        raise StudyError(f"data: {type(paradigm).__name__} does not suit {dataset.code}.")
    paradigms = _for_each_band(paradigm, dataset)
    for subject in dataset.subject_list:
        bands = [one.get_data(dataset, [subject], return_epochs=True) for one in paradigms]
        epochs, labels, metadata = bands[0]
        if len(bands) > 1:
            for band, (own, _, _) in enumerate(bands):
                own.rename_channels(partial(_in_band, band=band), verbose="error")
            epochs.add_channels([own for own, _, _ in bands[1:]], force_update_info=True)
        _label(epochs, labels, metadata)
        yield subject, epochs


def _for_each_band(paradigm: Any, dataset: Any) -> list[Any]:
    """Asked for a whole filter bank as MNE epochs, MOABB repeats each epoch for every band."""
    prepared = copy.copy(paradigm)
    if getattr(prepared, "filters", ()) is None:
        prepared.prepare_process(dataset)  # The bands follow from the data set's frequencies.
    if len(getattr(prepared, "filters", ())) < 2:
        return [prepared]
    paradigms = [copy.copy(prepared) for _ in prepared.filters]
    for one, band in zip(paradigms, prepared.filters, strict=True):
        one.filters = [band]
    return paradigms


def _store_arrays(subject: str, arrays: Arrays, inputs: Inputs) -> tuple[Path, Block]:
    def free(name: str) -> str:
        """A column of the metadata keeps its name, even if that is `y`."""
        return free(name + "_") if name.lower() in map(str.lower, arrays.metadata) else name

    def write(folder: Path) -> None:
        folder.mkdir()
        # np.savez would take a column called `file` for its own argument.
        with zipfile.ZipFile(folder / f"{subject}.npz", "w") as archive:
            for name, values in named.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                    np.lib.format.write_array(entry, values, allow_pickle=False)

    named = {free(name): values for name, values in arrays.named.items()} | arrays.metadata
    block: Block = {"files": "{subject}.npz", "signal": free("X"), "label": free("y")}
    if arrays.named["X"].ndim == 3:
        block["axes"] = ["epoch", "channel", "time"]
    if "channels" in arrays.named:
        block["channel-names"] = free("channels")
    if "session" in arrays.named:
        block["session"] = free("session")
    prefix = "arrays-" if arrays.metadata else "subject-"
    return inputs.add(prefix + _digest([subject, *named, *named.values()]), write), block


def _store_raw(subject: str, raw: Any, inputs: Inputs) -> tuple[Path, Block]:
    def write(folder: Path) -> None:
        folder.mkdir()
        raw.save(folder / f"{subject}_raw.fif", fmt="double", verbose="error")

    marks = raw.annotations
    contents = [
        subject,
        raw.first_samp,
        raw.info["sfreq"],
        raw.ch_names,
        raw.get_channel_types(),
        raw.info["bads"],
        marks.onset,
        marks.duration,
        marks.description.tolist(),
        [dict(extra) for extra in getattr(marks, "extras", ()) if extra],
    ]
    for start in range(0, raw.n_times, _SAMPLES_AT_ONCE):
        samples = raw.get_data(start=start, stop=start + _SAMPLES_AT_ONCE, verbose="error")
        contents.append(_digest([samples]))
    return inputs.add("subject-" + _digest(contents), write), {"files": "{subject}_raw.fif"}


def _store_epochs(subject: str, epochs: Any, inputs: Inputs) -> tuple[Path, Block]:
    """MNE's own format keeps the events' positions, from which overlapping epochs are known."""
    import mne

    def write(folder: Path) -> None:
        folder.mkdir()
        # A shallow copy shares the samples, and leaves the user's metadata as they are.
        saved = copy.copy(epochs)
        with mne.use_log_level("error"):
            saved.metadata = _fields(epochs, given)
            saved.save(folder / f"{subject}-epo.fif", fmt="double")

    given = epochs.selection
    if not epochs.preload:
        with mne.use_log_level("error"):
            epochs = epochs.copy().load_data()
    if len(epochs) == 0:
        raise StudyError(f"data: MNE has dropped all epochs of subject {subject}. See drop_log.")
    metadata = epochs.metadata
    block: Block = {"files": "{subject}-epo.fif"}
    if metadata is not None and "session" in metadata:
        block["session"] = "session"
    contents = [
        subject,
        epochs.get_data(copy=False),
        epochs.events,
        epochs.times,
        epochs.event_id,
        epochs.ch_names,
        epochs.get_channel_types(),
        epochs.info["bads"],
        None if metadata is None else metadata.to_json(double_precision=15),
    ]
    return inputs.add("subject-" + _digest(contents), write), block


def _fields(epochs: Any, given: Any) -> pd.DataFrame | None:
    """The metadata as they are saved. `given` was the epochs' selection before they were loaded."""
    fields = pd.DataFrame() if epochs.metadata is None else epochs.metadata.reset_index(drop=True)
    for name, column in list(fields.items()):
        # MNE keeps ten decimals of a number, which is nothing of a power in V².
        if column.dtype.kind == "f" or _is_too_long(column):
            fields[name] = _as_text(column)
    if len(given) > len(epochs):
        fields[_INPUT_INDEX] = np.flatnonzero(np.isin(given, epochs.selection))
    return None if fields.empty else fields


def _digest(parts: list[Any]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            digest.update(f"{part.dtype}{part.shape}".encode())
            digest.update(np.ascontiguousarray(part).reshape(-1).view(np.uint8).data)
        else:
            digest.update(repr(part).encode() + b"\0")
    return digest.hexdigest()[:24]


def _link(subjects: list[Path], folder: Path) -> None:
    folder.mkdir()
    for file in (file for subject in subjects for file in subject.iterdir()):
        try:
            os.link(file, folder / file.name)
        except OSError:
            shutil.copyfile(file, folder / file.name)
