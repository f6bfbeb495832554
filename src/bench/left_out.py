"""Made subjects for leaving one out, and the AUCs that shrinkage LDA must reach on them."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve
from sklearn.metrics import roc_auc_score

Array = NDArray[np.float64]

CHANNELS, POINTS = 32, 40
STUDY = """
data: {files: "S{subject}.npz", signal: X, label: y, axes: [epoch, time, channel], sample-rate: 48}
protocol: {type: leave-one-out, by: subject}
pipelines: {shrinkage: [shrinkage-lda]}
metrics: [auc]
"""


def write_study(folder: Path, subjects: int, epochs: int) -> Path:
    """Subjects with a common response in correlated noise, and an offset of their own."""
    common = np.random.default_rng(0)
    mixing = np.eye(CHANNELS) + 0.1 * common.standard_normal((CHANNELS, CHANNELS))
    response = 0.05 * common.standard_normal((POINTS, CHANNELS))
    folder.mkdir(parents=True)
    for subject in range(1, subjects + 1):
        random = np.random.default_rng(subject)
        y = random.permutation(epochs) % 6 == 0
        x = random.standard_normal((epochs, POINTS, CHANNELS)) + y[:, None, None] * response
        x = x @ mixing + 0.1 * random.standard_normal((POINTS, CHANNELS))
        np.savez(folder / f"S{subject}.npz", X=x.astype(np.float32), y=y.astype(np.int8))
    study = folder / "study.yaml"
    study.write_text(STUDY)
    return study


def read(folder: Path, subject: int) -> tuple[Array, NDArray[np.int8]]:
    with np.load(folder / f"S{subject}.npz") as arrays:
        return arrays["X"].reshape(-1, POINTS * CHANNELS).astype(float), arrays["y"]


def reference_auc(folder: Path, subjects: int, left_out: int) -> float:
    """From the other subjects' rows themselves, with Ledoit and Wolf's shrinkage."""
    others = [read(folder, s) for s in range(1, subjects + 1) if s != left_out]
    x, y = np.concatenate([x for x, _ in others]), np.concatenate([y for _, y in others])
    means = np.array([x[y == label].mean(axis=0) for label in (0, 1)])
    x -= means[y]
    n, p = x.shape
    covariance = x.T @ x / n
    squares, trace = (covariance**2).sum(), covariance.trace()
    error = ((np.einsum("ij,ij->i", x, x) ** 2).mean() - squares) / n
    gamma = min(1, error / (squares - trace**2 / p))
    shrunk = (1 - gamma) * covariance + gamma * trace / p * np.eye(p)
    test, labels = read(folder, left_out)
    return float(roc_auc_score(labels, test @ solve(shrunk, means[1] - means[0], assume_a="pos")))
