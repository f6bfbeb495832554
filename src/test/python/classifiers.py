"""Per-epoch scores of the Gaussian and distance classifiers, from NumPy and scikit-learn."""

import numpy as np
from reference import save
from scipy import linalg, stats
from scipy.spatial.distance import cdist
from sklearn.covariance import ledoit_wolf
from sklearn.neighbors import KNeighborsClassifier

CHANNELS, TIMES = 3, 4
FEATURES = CHANNELS * TIMES


def split(x, y):
    return [x[y == k] for k in np.unique(y)]


def means(x, y):
    return np.array([own.mean(axis=0) for own in split(x, y)])


def covariance(rows, gamma=0, diagonal=False):
    if gamma == "auto":
        full = ledoit_wolf(rows)[0]
    else:
        full = np.cov(rows.T, bias=True)
        full = (1 - gamma) * full + gamma * np.trace(full) / len(full) * np.eye(len(full))
    return np.diag(np.diag(full)) if diagonal else full


def gaussian(x, y, test, covariances, priors=None):
    priors = np.bincount(y) / len(y) if priors is None else priors
    densities = [
        stats.multivariate_normal(mean, own).logpdf(test)
        for mean, own in zip(means(x, y), covariances, strict=False)
    ]
    return np.transpose(densities) + np.log(priors)


def pooled(x, y, test, priors=None, **form):
    return gaussian(x, y, test, [covariance(x - means(x, y)[y], **form)] * 3, priors)


def lda(x, y, test):
    """With the pseudo-inverse of the correlation matrix."""
    mu = means(x, y)
    residuals = x - mu[y]
    sd = residuals.std(axis=0)
    correlation = np.atleast_2d(np.corrcoef(residuals.T))
    inverse = linalg.pinvh(correlation, atol=1e-8) / np.outer(sd, sd)
    distances = [np.einsum("ij,jk,ik->i", test - m, inverse, test - m) for m in mu]
    return np.log(np.bincount(y) / len(y)) - np.transpose(distances) / 2


def qda(x, y, test, priors=None, **form):
    return gaussian(x, y, test, [covariance(own, **form) for own in split(x, y)], priors)


def mdbc(x, y, test, **form):
    return -np.hstack(
        [
            cdist(test, [own.mean(axis=0)], "mahalanobis", VI=linalg.inv(covariance(own, **form)))
            for own in split(x, y)
        ]
    )


def total_covariance(x, y, test):
    inverse = linalg.pinvh(np.corrcoef(x.T), atol=1e-8) / np.outer(x.std(axis=0), x.std(axis=0))
    weights = [inverse @ (x[y == k].mean(axis=0) - x[y != k].mean(axis=0)) for k in np.unique(y)]
    scores = (test - x.mean(axis=0)) @ np.transpose(weights)
    return scores / 2 if y.max() == 1 else scores


def multi_step(x, y, test, groups, later=()):
    """Each group's scores are its discriminants less the first class's."""
    both = np.vstack([x, test])
    scores = [relative(lda(x[:, group], y, both[:, group])) for group in groups]
    for size in later:
        joined = [np.hstack(scores[i : i + size]) for i in range(0, len(scores), size)]
        scores = [relative(lda(part[: len(x)], y, part)) for part in joined]
    last = np.hstack(scores)
    return lda(last[: len(x)], y, last[len(x) :])


def knn(x, y, test, k, weights):
    return KNeighborsClassifier(k, weights=weights).fit(x, y).predict_proba(test)


def nearest_mean(x, y, test):
    return -cdist(test, means(x, y), "sqeuclidean") / 2


def fisher(x, y):
    mu, shares = means(x, y), np.bincount(y) / len(y)
    between = np.cov(mu.T, aweights=shares, bias=True)
    values, vectors = linalg.eigh(between, covariance(x - mu[y]))
    return values[::-1][: y.max()], vectors[:, ::-1][:, : y.max()]


def relative(discriminants):
    return discriminants[:, 1:] - discriminants[:, :1]


def case(name, counts, seed):
    random = np.random.default_rng(seed)
    y = random.permutation(np.repeat(range(len(counts)), counts))
    centres = random.normal(size=(len(counts), FEATURES)) / 2
    mixing = np.eye(FEATURES) + random.normal(size=(len(counts), FEATURES, FEATURES)) / 4
    units = random.uniform(0.5, 3, FEATURES)

    def draw(labels):
        noise = np.einsum("ij,ijk->ik", random.normal(size=(len(labels), FEATURES)), mixing[labels])
        return np.round((centres[labels] + noise + 5) * units, 3)

    x, test = draw(y), draw(np.arange(9) % len(counts))
    data = x, y, test
    priors = [0.3, 0.7] if len(counts) == 2 else [0.2, 0.3, 0.5]
    by_time = np.arange(FEATURES).reshape(TIMES, CHANNELS)
    listed = [[0, 11, 5], [1, 2, 3, 4], [6], [10, 9, 8, 7]]
    scores = {
        "lda": lda(*data),
        "{lda: {covariance: diagonal}}": pooled(*data, diagonal=True),
        "shrinkage-lda": pooled(*data, gamma="auto"),
        f"{{shrinkage-lda: {{gamma: 0.3, priors: {priors}}}}}": pooled(*data, priors, gamma=0.3),
        "total-covariance-lda": total_covariance(*data),
        "two-step-lda": multi_step(*data, by_time),
        "{two-step-lda: {group-by: channel}}": multi_step(*data, by_time.T),
        "{multi-step-lda: [3, 3]}": multi_step(*data, by_time, [3]),
        "{qda: {covariance: diagonal}}": qda(*data, diagonal=True),
        "{qda: {shrinkage: 0.2}}": qda(*data, gamma=0.2),
        "{qda: {shrinkage: auto}}": qda(*data, gamma="auto"),
        "{mdbc: {covariance: diagonal}}": mdbc(*data, diagonal=True),
        "{mdbc: {shrinkage: 0.2}}": mdbc(*data, gamma=0.2),
        "{knn: {vote: similarity}}": knn(*data, 5, "distance"),
        "nearest-mean": nearest_mean(*data),
    }
    result = {"name": name, "x": x, "y": y, "test": test}
    if len(counts) == 2:
        scores["knn"] = knn(*data, 5, "uniform")
    if min(counts) > FEATURES:
        values, axes = fisher(x, y)
        numbered = [[j + 1 for j in group] for group in listed]
        equal = np.ones(len(counts))
        scores |= {
            f"{{lda: {{priors: {priors}}}}}": pooled(*data, priors),
            "{two-step-lda: 5}": multi_step(*data, np.split(np.arange(FEATURES), [5, 10])),
            f"{{two-step-lda: {{groups: {numbered}}}}}": multi_step(*data, listed),
            "{multi-step-lda: [2, 2, 2]}": multi_step(*data, by_time.reshape(6, 2), [2, 2]),
            "qda": qda(*data),
            f"{{qda: {{priors: {priors}}}}}": qda(*data, priors),
            "mdbc": mdbc(*data),
            "{nearest-mean: mahalanobis}": pooled(*data, equal),
            "[fisher-projection, nearest-mean]": nearest_mean(x @ axes, y, test @ axes),
            "[{fisher-projection: 1}, nearest-mean]": nearest_mean(
                x @ axes[:, :1], y, test @ axes[:, :1]
            ),
        }
        result["fisher_eigenvalues"] = values
    result["scores"] = [{"pipeline": key, "relative": relative(s)} for key, s in scores.items()]
    return result


save(
    "classifiers",
    {
        "channels": CHANNELS,
        "cases": [
            case("two unequal classes", [50, 22], 1),
            case("three unequal classes", [40, 18, 27], 2),
            case("two classes, fewer rows than features", [6, 4], 3),
            case("three classes, fewer rows than features", [5, 4, 4], 4),
        ],
    },
)
