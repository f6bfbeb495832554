"""The work of imagery.yaml in pyRiemann, on all cores and on the same folds.

Each epoch's covariance is computed once, before the folds.
"""

import argparse
import json
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed, parallel_config
from numpy.typing import NDArray
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from pyriemann.spatialfilters import CSP
from pyriemann.tangentspace import TangentSpace
from sklearn import config_context
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.pipeline import make_pipeline

Array = NDArray[np.float64]

RATE = 160
SAMPLES = np.arange(int(0.5 * RATE), int(3.5 * RATE))
PIPELINES = ["CSP LDA", "MDM", "tangent"]


def read(folder: Path, subject: str) -> tuple[dict[str, Array], Array]:
    """The matrices that each pipeline starts from, and their labels."""
    # The workers need neither.
    from mne.io import read_raw_edf
    from scipy.signal import butter, sosfiltfilt

    band = butter(4, [8, 30], "bandpass", fs=RATE, output="sos")
    epochs, labels = [], []
    for path in sorted(folder.glob(f"S{subject}R*.edf")):
        raw = read_raw_edf(path, verbose="error")
        signal = sosfiltfilt(band, raw.get_data(units="uV"))
        onsets = np.rint(raw.annotations.onset * RATE).astype(int)
        epochs.append(signal[:, onsets[:, None] + SAMPLES].transpose(1, 0, 2))
        labels.append((raw.annotations.description != "T0").astype(float))
    x = np.concatenate(epochs)
    shrunk = Covariances("oas").transform(x)
    about_zero = x @ x.transpose(0, 2, 1) / SAMPLES.size
    return {"CSP LDA": about_zero, "MDM": shrunk, "tangent": shrunk}, np.concatenate(labels)


def scores(pipeline: str, x: Array, y: Array, test: Array) -> Array:
    if pipeline == "MDM":
        squared = MDM().fit(x, y).transform(test) ** 2
        return np.asarray(squared[:, 0] - squared[:, 1])
    model = (
        make_pipeline(TangentSpace(), LogisticRegression())
        if pipeline == "tangent"
        else make_pipeline(CSP(4), LinearDiscriminantAnalysis())
    )
    return np.asarray(model.fit(x, y).decision_function(test))


def evaluate(x: Array, y: Array, train: list[int], test: list[int], pipeline: str) -> float:
    with config_context(assume_finite=True, skip_parameter_validation=True):
        return float(roc_auc_score(y[test], scores(pipeline, x[train], y[train], x[test])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("splits", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    splits = json.loads(args.splits.read_text())
    x, y = {}, {}
    for subject in {split["subject"] for split in splits}:
        x[subject], y[subject] = read(args.data, subject)
    fits = [(split, pipeline) for split in splits for pipeline in PIPELINES]
    with parallel_config("loky", inner_max_num_threads=1):
        aucs = Parallel(n_jobs=-1)(
            delayed(evaluate)(x[s["subject"]][p], y[s["subject"]], s["train"], s["test"], p)
            for s, p in fits
        )
    rows = [
        {"subject": s["subject"], "repetition": s["repetition"], "pipeline": p, "peer": auc}
        for (s, p), auc in zip(fits, aucs, strict=True)
    ]
    args.out.write_text(json.dumps(rows))


if __name__ == "__main__":
    main()
