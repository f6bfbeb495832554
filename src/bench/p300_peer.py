"""The work of p300-curve.yaml in SciPy and scikit-learn, on all cores and on the same subsets."""

import argparse
import json
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed, parallel_config
from numpy.typing import NDArray
from scipy.io import loadmat
from scipy.signal import butter, sosfiltfilt
from sklearn import config_context
from sklearn.covariance import ledoit_wolf_shrinkage
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import roc_auc_score

Array = NDArray[np.float64]

CHANNELS = 32


def read(folder: Path) -> tuple[Array, Array]:
    """Epochs as 40 bins of 32 channels, and their labels."""
    band = butter(4, [0.5, 16], "bandpass", fs=240, output="sos")
    epochs, labels = [], []
    for path in sorted(folder.glob("AAS*R*.mat")):
        run = loadmat(path, variable_names=["signal", "Flashing", "StimulusType"])
        signal = sosfiltfilt(band, run["signal"][:, ::2].astype(float), axis=0)
        onsets = np.flatnonzero(np.diff(run["Flashing"].ravel().astype(int), prepend=0) > 0)
        cut = signal[onsets[:, None] + np.arange(200)]
        epochs.append(cut.reshape(-1, 40, 5, CHANNELS).mean(axis=2).reshape(len(onsets), -1))
        labels.append(run["StimulusType"].ravel()[onsets].astype(float))
    return np.concatenate(epochs), np.concatenate(labels)


def lda(x: Array, y: Array, test: Array) -> Array:
    return np.asarray(LinearDiscriminantAnalysis().fit(x, y).decision_function(test))


def shrinkage(x: Array, y: Array, test: Array) -> Array:
    means = np.array([x[y == label].mean(axis=0) for label in (0, 1)])
    gamma = ledoit_wolf_shrinkage(x - means[y.astype(int)], assume_centered=True)
    model = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=gamma)
    return np.asarray(model.fit(x, y).decision_function(test))


def two_step(x: Array, y: Array, test: Array) -> Array:
    both = np.vstack([x, test])
    groups = [slice(start, start + CHANNELS) for start in range(0, x.shape[1], CHANNELS)]
    scores = np.column_stack([lda(x[:, group], y, both[:, group]) for group in groups])
    return lda(scores[: len(x)], y, scores[len(x) :])


METHODS = {"LDA": lda, "shrinkage": shrinkage, "two-step": two_step}


def evaluate(x: Array, y: Array, train: list[int], test: list[int], method: str) -> float:
    with config_context(assume_finite=True, skip_parameter_validation=True):
        return float(roc_auc_score(y[test], METHODS[method](x[train], y[train], x[test])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("splits", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("methods", nargs="+", choices=METHODS)
    args = parser.parse_args()
    x, y = read(args.data)
    fits = [(split, m) for split in json.loads(args.splits.read_text()) for m in args.methods]
    with parallel_config("loky", inner_max_num_threads=1):
        aucs = Parallel(n_jobs=-1)(
            delayed(evaluate)(x, y, s["train"], s["test"], m) for s, m in fits
        )
    rows = [
        {"train_size": len(s["train"]), "repetition": s["repetition"], "pipeline": m, "peer": auc}
        for (s, m), auc in zip(fits, aucs, strict=True)
    ]
    args.out.write_text(json.dumps(rows))


if __name__ == "__main__":
    main()
