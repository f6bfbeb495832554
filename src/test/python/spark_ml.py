"""Reference probabilities and distances for the Spark ML estimators."""

import numpy as np
from numpy.typing import NDArray
from reference import save
from scipy.spatial.distance import cdist
from scipy.special import softmax
from scipy.stats import multivariate_normal
from sklearn.covariance import ledoit_wolf, ledoit_wolf_shrinkage
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LinearRegression

Array = NDArray[np.float64]
Labels = NDArray[np.int64]


def lda(x: Array, y: Labels, shrinkage: float | None = None) -> LinearDiscriminantAnalysis:
    return LinearDiscriminantAnalysis(solver="lsqr", shrinkage=shrinkage).fit(x, y)


def gaussians(
    test: Array, means: list[Array], covariances: list[Array], priors: Array
) -> list[list[float]]:
    logs = [multivariate_normal(m, c).logpdf(test) for m, c in zip(means, covariances, strict=True)]
    return list(softmax(np.column_stack(logs) + np.log(priors), axis=1))


def case(classes: int) -> dict[str, object]:
    rng = np.random.default_rng(classes)
    shares = np.arange(1, classes + 1) / np.arange(1, classes + 1).sum()
    labels = rng.choice(classes, size=98, p=shares)
    z = rng.normal(size=(98, 2)).round(3)
    noise = rng.standard_t(5, size=(98, 6)) @ rng.normal(size=(6, 6)) * (1 + labels[:, None] / 2)
    rows = (noise + rng.normal(size=(classes, 6))[labels] + z @ rng.normal(size=(2, 6))).round(3)
    x, y, test = rows[:90], labels[:90], rows[90:]

    own = [x[y == k] for k in range(classes)]
    means = [part.mean(axis=0) for part in own]
    full = [np.cov(part.T, bias=True) for part in own]
    shrunk = [ledoit_wolf(part)[0] for part in own]
    priors = np.bincount(y) / len(y)
    residuals = x - np.array(means)[y]
    pooled = residuals.T @ residuals / len(y)
    gamma = ledoit_wolf_shrinkage(residuals, assume_centered=True)
    clean = rows - LinearRegression().fit(z[:90], x).predict(z)
    # Log odds against class 0: scikit-learn's own discriminants hold a term common to all classes.
    logs = [lda(x[:, g], y).predict_log_proba(rows[:, g]) for g in (slice(0, 4), slice(4, 6))]
    scores = np.column_stack([log[:, 1:] - log[:, :1] for log in logs])
    distances = [
        cdist(test, mean[None], "mahalanobis", VI=np.linalg.inv(covariance))[:, 0]
        for mean, covariance in zip(means, full, strict=True)
    ]
    return {
        "x": rows,
        "z": z,
        "y": labels,
        "lda": lda(x, y).predict_proba(test),
        "diagonal": gaussians(test, means, [np.diag(np.diag(pooled))] * classes, priors),
        "even priors": gaussians(test, means, [pooled] * classes, np.ones(classes)),
        "shrinkage 0.3": lda(x, y, 0.3).predict_proba(test),
        "shrinkage auto": lda(x, y, gamma).predict_proba(test),
        "two-step": lda(scores[:90], y).predict_proba(scores[90:]),
        "qda": gaussians(test, means, full, priors),
        "qda auto": gaussians(test, means, shrunk, priors),
        "ilda": lda(clean[:90], y).predict_proba(clean[90:]),
        "residuals": clean[90:],
        "distances": np.column_stack(distances),
    }


save("spark-ml", {"cases": [case(2), case(3)]})
