"""Reference values for patterns: MNE's get_coef, CSP and xDAWN, and its electrode positions.

Run from the project's root: python src/test/python/patterns.py
"""

import mne
import numpy as np
from mne.decoding import CSP, LinearModel, Vectorizer, XdawnTransformer, get_coef
from reference import save
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

CHANNELS, TIMES = 4, 8


def epochs(classes, random):
    """Classes of unequal size that differ in their responses and in a source's power."""
    y = np.repeat(range(classes), [30, 20, 25][:classes])
    sources = random.normal(size=(len(y), CHANNELS, TIMES))
    sources[np.arange(len(y)), y] *= 1.6 + 0.5 * y[:, None]
    sources += 0.5 * random.normal(size=(classes, CHANNELS, TIMES))[y]
    # MNE takes xDAWN's covariances about zero, and discern about the mean. Here these agree.
    for label in range(classes):
        sources[y == label] -= sources[y == label].mean(axis=(0, 2), keepdims=True)
    return np.round(random.normal(size=(CHANNELS, CHANNELS)) @ sources, 3), y


def by_time(values):
    """In discern's order, where all channels of one time are adjacent."""
    return np.swapaxes(values, -1, -2).reshape(-1, CHANNELS * TIMES)


def case(classes, random):
    x, y = epochs(classes, random)
    lda = LinearModel(LinearDiscriminantAnalysis()).fit(x.reshape(len(x), -1), y).patterns_
    values = {
        "x": by_time(x),
        "y": y,
        "lda": by_time(lda.reshape(-1, CHANNELS, TIMES)),
        "csp": CSP(n_components=3).fit(x, y).patterns_[:3],
        "xdawn": XdawnTransformer(n_components=2).fit(x, y).patterns_[:, :2].reshape(-1, CHANNELS),
    }
    if classes == 2:
        # inverse_transform adds the scaler's mean, which is no part of a pattern.
        x = x - x.mean(axis=0)
        logistic = LinearModel(LogisticRegression(tol=1e-10, max_iter=1000))
        model = make_pipeline(Vectorizer(), StandardScaler(), logistic).fit(x, y)
        pattern = get_coef(model, "patterns_", inverse_transform=True)
        assert pattern.shape == (TIMES, CHANNELS)
        values["logistic"] = pattern.reshape(1, -1)
    return values


def positions(montage):
    """Each electrode's direction from the centre of the head."""
    places = mne.channels.make_standard_montage(montage).get_positions()["ch_pos"]
    xyz = np.array(list(places.values()))
    directions = xyz / np.linalg.norm(xyz, axis=1, keepdims=True)
    return {"names": " ".join(places), "directions": np.round(directions, 4)}


if __name__ == "__main__":
    mne.set_log_level("error")
    random = np.random.default_rng(1)
    save(
        "patterns",
        {
            "cases": [case(2, random), case(3, random)],
            "spherical": positions("spherical_1005"),
        },
    )
