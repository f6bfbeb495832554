"""The baselines by pyRiemann, MNE, scikit-learn and NumPy. Give the recordings' folder.

Epochs are indexed by epoch, channel, time. A reference that cannot take singular covariances gets
average-referenced epochs in an orthonormal basis of the directions that remain.
"""

import sys
from pathlib import Path

import auto_erp
import mne
import numpy as np
from mne.decoding import CSP
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances, XdawnCovariances
from pyriemann.spatialfilters import Xdawn
from pyriemann.tangentspace import TangentSpace
from reference import save
from scipy.io import loadmat
from scipy.linalg import null_space
from scipy.signal import butter, sosfiltfilt
from sklearn.covariance import ledoit_wolf
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

mne.set_log_level("ERROR")
DATA = Path(sys.argv[1])
KEPT_SCORES = 12


def flat(x):
    return x.transpose(0, 2, 1).reshape(len(x), -1)


def independent(x):
    referenced = np.allclose(x.sum(axis=1), 0, atol=1e-9 * abs(x).max())
    return null_space(np.ones((1, x.shape[1]))).T @ x if referenced else x


def toeplitz(residuals):
    _, channels, points = residuals.shape
    sd = flat(residuals).std(axis=0)
    shrunk = ledoit_wolf(flat(residuals) / sd, assume_centered=True)[0] * np.outer(sd, sd)
    blocks = shrunk.reshape(points, channels, points, channels)
    lag = {d: np.trace(blocks, d, 0, 2) / points for d in range(1 - points, points)}
    return np.block([[lag[t - s] for t in range(points)] for s in range(points)])


def kronecker(residuals):
    _, channels, points = residuals.shape
    time = ledoit_wolf(residuals.reshape(-1, points), assume_centered=True)[0]
    space = ledoit_wolf(flat(residuals).reshape(-1, channels), assume_centered=True)[0]
    return np.kron(time, space) / (residuals**2).mean()


def lda_with(covariance):
    def scores(x, y, test):
        means = np.array([x[y == k].mean(axis=0) for k in np.unique(y)])
        weights = np.linalg.solve(covariance(x - means[y]), flat(means).T)
        offsets = np.log(np.bincount(y)) - (flat(means) * weights.T).sum(axis=1) / 2
        return flat(test) @ weights + offsets

    return scores


def logistic(c=1.0):
    return LogisticRegression(C=c, solver="newton-cg", tol=1e-12, max_iter=1000)


def chain(*steps):
    """A pipeline's scores; a plain function is a step that learns nothing."""
    steps = [s if hasattr(s, "fit") else FunctionTransformer(s) for s in steps]

    def scores(x, y, test):
        model = make_pipeline(*steps).fit(x, y)
        if isinstance(steps[-1], MDM):
            return -(model.transform(test) ** 2)
        return model.decision_function(test)

    return scores


def lda():
    return LinearDiscriminantAnalysis(solver="lsqr")


TANGENT = "tangent-space, {logistic-regression: {standardize: false}}"
ERP = {
    "toeplitz-lda": lda_with(toeplitz),
    "kronecker-lda": lda_with(kronecker),
    "logistic-regression": chain(flat, StandardScaler(), logistic()),
    "{logistic-regression: {c: 0.01, standardize: false}}": chain(flat, logistic(0.01)),
    "{xdawn: 1}, {logistic-regression: {standardize: false}}": chain(
        independent, Xdawn(1), flat, logistic()
    ),
    f"xdawn-covariances, {TANGENT}": chain(
        independent, XdawnCovariances(estimator="oas"), TangentSpace(), logistic()
    ),
    "{xdawn-covariances: {filters: 2, estimator: ledoit-wolf}}, mdm": chain(
        independent, XdawnCovariances(2, estimator="lwf"), MDM()
    ),
    "{xdawn-covariances: {filters: 1, estimator: sample}}, mdm": chain(
        independent, XdawnCovariances(1), MDM()
    ),
}
IMAGERY = {
    "csp, lda": chain(CSP(4), lda()),
    "covariances, mdm": chain(Covariances("oas"), MDM()),
    "{covariances: sample}, mdm": chain(independent, Covariances("scm"), MDM()),
    f"{{covariances: sample}}, {TANGENT}": chain(
        independent, Covariances("scm"), TangentSpace(), logistic()
    ),
    f"{{covariances: ledoit-wolf}}, {TANGENT}": chain(
        Covariances("lwf"), TangentSpace(), logistic()
    ),
}
AUTO = {"auto-erp": lambda x, y, test: auto_erp.scores(x.mT, y, test.mT)}


def cases(x, y, train, pipelines):
    """Each pipeline's first test scores, less the first class's, with and without the reference."""
    found = []
    for referenced in False, True:
        data = x - x.mean(axis=1, keepdims=True) if referenced else x
        for steps, method in pipelines.items():
            scores = method(data[:train], y[:train], data[train : train + KEPT_SCORES])
            scores = scores[:, None] if scores.ndim == 1 else scores[:, 1:] - scores[:, :1]
            found.append({"steps": steps, "referenced": referenced, "scores": scores})
    return {"train": train, "cases": found}


def made(classes, pipelines):
    """Mixed, smoothed noise; each class has a wave and a gain per source of its own."""
    random = np.random.default_rng(classes)
    y = np.maximum(np.arange(60 + KEPT_SCORES) % (classes + 1) - 1, 0)
    sources = random.normal(size=(len(y), 6, 21))
    sources = (sources[..., 1:] + sources[..., :-1]) * random.uniform(0.6, 1.5, (classes, 6, 1))[y]
    x = random.normal(size=(6, 6)) @ sources + random.normal(size=(classes, 6, 20))[y] / 2
    x = (x + random.normal(size=(6, 1))).round(2)
    return {"features": flat(x), "labels": y, "channels": 6} | cases(x, y, 60, pipelines)


def cut(signal, rate, band, onsets, samples):
    filtered = sosfiltfilt(butter(4, band, "bandpass", fs=rate, output="sos"), signal, axis=0)
    return filtered[onsets[:, None] + samples].mT


def binned(x):
    return x.reshape(*x.shape[:2], 40, 5).mean(axis=3)


def wadsworth():
    run = loadmat(DATA / "p300-wadsworth" / "AAS010R01.mat")
    onsets = np.flatnonzero(np.diff(run["Flashing"].ravel().astype(int), prepend=0) > 0)
    x = cut(run["signal"][:, ::2].astype(float), 240, [0.5, 16], onsets, np.arange(200))
    return binned(x), run["StimulusType"].ravel()[onsets].astype(int)


def gtec():
    run = loadmat(DATA / "p300-gtec" / "S1.mat")
    onsets = np.flatnonzero(run["trig"].ravel())
    x = cut(run["y"].astype(float), 250, [0.5, 16], onsets, np.arange(200))
    return binned(x), (run["trig"].ravel()[onsets] > 0).astype(int)


def eegmmidb():
    x, y = [], []
    for path in sorted((DATA / "eegmmidb").glob("S001R*.edf")):
        raw = mne.io.read_raw_edf(path)
        events, _ = mne.events_from_annotations(raw, {"T1": 1, "T2": 2})
        x.append(cut(raw.get_data(units="uV").T, 160, [8, 30], events[:, 0], np.arange(80, 560)))
        y.append(events[:, 2] - 1)
    return np.concatenate(x), np.concatenate(y)


def geometry():
    """The vectors themselves, which scores after them would not tell from a rotation."""
    x = np.random.default_rng(0).normal(size=(8, 3, 10)).round(2) * [[1], [3], [10]]
    vectors = TangentSpace().fit_transform(Covariances("scm").transform(x))
    return {"features": flat(x), "vectors": vectors}


save(
    "baselines",
    {
        "two classes": made(2, ERP | IMAGERY | AUTO),
        "three classes": made(3, ERP | IMAGERY),
        "wadsworth": cases(*wadsworth(), 200, ERP),
        "gtec": cases(*gtec(), 200, ERP | AUTO),
        "eegmmidb": cases(*eegmmidb(), 30, IMAGERY),
        "geometry": geometry(),
    },
)
