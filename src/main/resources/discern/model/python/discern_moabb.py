"""What MOABB's SSVEP classifiers need: MNE's epochs, and frequencies as labels."""

from __future__ import annotations

import math
from typing import Any

CLASSIFIERS = "moabb.pipelines.classification"
FEATURES = "moabb.pipelines.features"


def _is_from(part: Any, module: str, names: tuple[str, ...]) -> bool:
    return any(
        kind.__module__ == module and kind.__name__.startswith(names) for kind in type(part).__mro__
    )


def _is_ssvep(part: Any) -> bool:
    return _is_from(part, CLASSIFIERS, ("SSVEP_",))


def needs_epochs(parts: list[Any]) -> bool:
    """Whether an estimator, given with all those within it, takes nothing but MNE's epochs."""
    return any(
        _is_ssvep(part) or _is_from(part, FEATURES, ("Resampler_Epoch", "Convert_Epoch_Array"))
        for part in parts
    )


def labels_for(
    parts: list[Any], classes: list[str], stimuli: dict[str, Any] | None = None
) -> list[str] | None:
    """The classes' names if `moabb.benchmark` would pass those, and None if it passes indices.

    A `freq_map` among the parts is rewritten for those labels, or filled from the stimuli.
    """
    classifiers = list(filter(_is_ssvep, parts))
    for one in classifiers:
        if getattr(one, "freq_map", None) is not None:
            one.freq_map = _by_name(one.freq_map, classes)
        elif hasattr(one, "freq_map") and stimuli and _all_flicker(stimuli):
            one.freq_map = dict(zip(classes, stimuli["frequencies"], strict=True))
        elif (hasattr(one, "freq_map") or hasattr(one, "peaks_")) and not _are_hertz(classes):
            raise ValueError(
                f"{type(one).__name__} takes its frequencies from the classes' names, which are"
                f" {', '.join(classes)}. Name each class by its frequency in Hz, as in"
                " classes: {13: 1, 17: 2} under data."
            )
    return classes if classifiers else None


def _all_flicker(stimuli: dict[str, Any]) -> bool:
    return "frequencies" in stimuli and all(hertz > 0 for hertz in stimuli["frequencies"])


def _by_name(frequencies: dict[Any, Any], classes: list[str]) -> dict[str, Any]:
    """Its keys may be the classes' names, as text or as numbers, or else their indices."""
    keys = set(frequencies)
    if keys == set(range(len(classes))) and set(map(str, keys)) != set(classes):
        return {classes[index]: hertz for index, hertz in frequencies.items()}
    names = {_number(name): name for name in classes if not math.isnan(_number(name))}
    return {
        key if key in classes else names.get(_number(key), str(key)): hertz
        for key, hertz in frequencies.items()
    }


def _number(name: Any) -> float:
    try:
        return float(name)
    except ValueError:
        return math.nan


def _are_hertz(classes: list[str]) -> bool:
    """Numbers that count from 0 or 1 are codes."""
    values = sorted(map(_number, classes))
    return all(value > 0 for value in values) and values != list(range(1, len(values) + 1))


def as_epochs(x: Any, y: Any, classes: list[str], rate: float, start: float) -> Any:
    """Epochs in volts. Without `y`, all events are of the first class."""
    import mne
    import numpy as np

    if not rate or x.ndim != 3:
        raise ValueError("this classifier needs epochs with a sample rate")
    events = np.zeros((len(x), 3), dtype=int)
    events[:, 0] = np.arange(len(x)) * x.shape[2]
    events[:, 2] = 1 if y is None else y + 1
    return mne.EpochsArray(
        x * 1e-6,
        mne.create_info(x.shape[1], rate, "eeg"),
        events,
        start,
        {name: label + 1 for label, name in enumerate(classes)},
        on_missing="ignore",
        verbose="error",
    )
