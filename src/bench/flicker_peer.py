"""The work of flicker-curve.yaml in meegkit (TRCA) and MOABB (TDCA), on the same splits.

Both filter each epoch anew in every fit, and design the filter anew for each. Here each epoch is
filtered once, before the fits, and they look it up.
"""

import argparse
import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed, parallel_config
from numpy.typing import NDArray

Array = NDArray[np.float64]

RATE, CLASSES = 300, 32
BANDS = [(6, 45), (14, 45), (22, 45)]


@cache
def banded(folder: Path) -> Array:
    """By band, epoch, channel and time."""
    from scipy.signal import butter, sosfiltfilt

    runs = np.concatenate([np.load(path) for path in sorted(folder.glob("S1-run*.npy"))])
    x = runs.reshape(-1, *runs.shape[2:])[..., :RATE].astype(float)
    return np.array([sosfiltfilt(butter(4, b, "band", fs=RATE, output="sos"), x) for b in BANDS])


def numbered(x: Array, trials: list[int]) -> Array:
    """Stand-ins for some epochs, each filled with its number."""
    return np.broadcast_to(
        np.array(trials, dtype=float)[:, None, None], (len(trials), *x.shape[2:])
    )


def trca(x: Array, train: list[int], test: list[int]) -> Any:
    import meegkit.trca

    def look_up(given: Array, _rate: float, Wp: int, Ws: int) -> Array:
        return np.array(x[Wp, given[0, 0].astype(int)].T)

    meegkit.trca.bandpass = look_up
    model = meegkit.trca.TRCA(RATE, [(band, band) for band in range(len(BANDS))], ensemble=True)
    return model.fit(numbered(x, train).T, np.array(train) % CLASSES).predict(numbered(x, test).T)


def tdca(x: Array, train: list[int], test: list[int]) -> Any:
    import mne
    from moabb.pipelines import classification

    def look_up(given: Array, _rate: float, band: int, _peaks: Array) -> Array:
        return np.asarray(x[band, given[..., 0, 0].astype(int)])

    classification.filterbank = look_up
    info = mne.create_info(x.shape[2], RATE, "eeg")
    epochs = mne.EpochsArray(numbered(x, train).copy(), info, verbose="error")
    model = classification.SSVEP_TDCA(n_fbands=len(BANDS), n_components=8, n_delay=6)
    return model.fit(epochs, np.array(train) % CLASSES).predict(numbered(x, test))


def evaluate(folder: Path, train: list[int], test: list[int], pipeline: str) -> float:
    predicted = {"TRCA": trca, "TDCA": tdca}[pipeline](banded(folder), train, test)
    return float(np.mean(np.array(predicted) == np.array(test) % CLASSES))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("splits", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    fits = [(split, p) for split in json.loads(args.splits.read_text()) for p in ("TRCA", "TDCA")]
    # Imported by its name, a worker keeps this module, and with it the filtered epochs.
    from flicker_peer import evaluate

    with parallel_config("loky", inner_max_num_threads=1):
        found = Parallel(n_jobs=-1)(
            delayed(evaluate)(args.data, s["train"], s["test"], p) for s, p in fits
        )
    rows = [
        {"train_size": len(s["train"]), "repetition": s["repetition"], "pipeline": p, "peer": value}
        for (s, p), value in zip(fits, found, strict=True)
    ]
    args.out.write_text(json.dumps(rows))


if __name__ == "__main__":
    main()
