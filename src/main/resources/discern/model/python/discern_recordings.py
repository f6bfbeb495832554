"""Reads a recording with MNE, in a format for which the engine has no reader."""

from __future__ import annotations

import os
import sys
import warnings
from pathlib import Path
from typing import Any

import mne

# The files that the read under way has opened. An audit hook cannot be removed once it is added.
_watchers: list[set[str]] = []


def _note_opened(event: str, arguments: tuple[Any, ...]) -> None:
    if _watchers and event == "open" and not isinstance(arguments[0], int):
        _watchers[-1].add(os.fsdecode(arguments[0]))


sys.addaudithook(_note_opened)


def read(path: str, with_samples: bool) -> tuple[dict[str, Any], Any]:
    """What the recording holds and, if asked for, its samples as (channel, time) in SI units."""
    _watchers.append(set())
    try:
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            raw = mne.io.read_raw(path, verbose="warning")
    finally:
        opened = _watchers.pop()
    volt = mne.io.constants.FIFF.FIFF_UNIT_V
    head = {
        "rate": raw.info["sfreq"],
        "length": int(raw.n_times),
        "channels": [
            {"name": channel["ch_name"], "type": kind, "volts": bool(channel["unit"] == volt)}
            for channel, kind in zip(raw.info["chs"], raw.get_channel_types(), strict=True)
        ],
        "bads": raw.info["bads"],
        "annotations": [
            {
                "onset": float(note["onset"] - raw.first_time),
                "duration": float(note["duration"]),
                "text": str(note["description"]),
            }
            for note in raw.annotations
        ],
        "files": _parts(Path(path), opened | {str(name) for name in raw.filenames if name}),
        "warnings": [str(one.message) for one in warned if one.category is RuntimeWarning],
    }
    return head, raw.get_data(verbose="error") if with_samples else None


def _parts(recording: Path, opened: set[str]) -> list[str]:
    """The files that make up a recording, by their paths from its folder."""
    inside = recording.rglob("*") if recording.is_dir() else [recording]
    beside = [
        recording.with_name(file.name)
        for file in map(Path, opened)
        if file.parent.resolve() == recording.parent.resolve() and file.suffix != ".py"
    ]
    return sorted(
        {
            file.relative_to(recording.parent).as_posix()
            for file in [*inside, *beside]
            if file.is_file() and not file.name.startswith(".")
        }
    )
