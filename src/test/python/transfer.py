"""Alignment, pooling and MDWM by pyRiemann, scikit-learn and NumPy, on made subjects.

The first subject is the target. It trains on its first epochs and is tested on those from 20 on.
"""

import numpy as np
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from pyriemann.geometry.base import invsqrtm
from pyriemann.geometry.geodesic import geodesic_riemann
from pyriemann.geometry.mean import mean_riemann
from pyriemann.transfer import MDWM, TLCenter, encode_domains
from reference import save
from sklearn.covariance import ledoit_wolf

OWN, TEST_FROM = 12, 20


def subject(random):
    y = np.arange(28) % 2
    x = random.normal(size=(28, 3, 12))
    x[y == 1, 0] *= 1.5
    x[y == 1, 1] += np.hanning(12)
    return np.round((np.eye(3) + 0.4 * random.normal(size=(3, 3))) @ x, 3), y


def margin(classifier, test):
    squared = classifier.transform(test) ** 2
    return squared[:, 0] - squared[:, 1]


def domains(covariances, labels):
    names = np.concatenate([[f"d{i}"] * len(y) for i, y in enumerate(labels)])
    return encode_domains(np.concatenate(covariances), np.concatenate(labels), names)


def shrinkage_lda(x, y, test):
    x, test = x.reshape(len(x), -1), test.reshape(len(test), -1)
    means = np.array([x[y == k].mean(axis=0) for k in (0, 1)])
    weights = np.linalg.solve(
        ledoit_wolf(x - means[y], assume_centered=True)[0], means[1] - means[0]
    )
    return (test - means.mean(axis=0)) @ weights + np.log(y.sum() / (1 - y).sum())


def second_moment(x):
    return (x @ x.transpose(0, 2, 1)).mean(axis=0) / x.shape[2]


def euclidean(xs, ys, test, reference):
    aligned = [invsqrtm(second_moment(x)) @ x for x in xs]
    return shrinkage_lda(np.concatenate(aligned), np.concatenate(ys), invsqrtm(reference) @ test)


def with_mean_of_subjects(cs, ys, test):
    fitted = MDM().fit(cs[0], ys[0])
    for k in (0, 1):
        means = [mean_riemann(c[y == k]) for c, y in zip(cs[1:], ys[1:], strict=True)]
        fitted.covmeans_[k] = geodesic_riemann(mean_riemann(np.array(means)), fitted.covmeans_[k])
    return margin(fitted, test)


def cases(subjects):
    xs, ys = (list(part) for part in zip(*subjects, strict=True))
    test = xs[0][TEST_FROM:]
    xs[0], ys[0] = xs[0][:OWN], ys[0][:OWN]
    cs = [Covariances("oas").transform(x) for x in xs]
    tested = Covariances("oas").transform(test)
    c, encoded = domains(cs, ys)
    for mean, metric in (("auto", "riemann"), ("euclidean", "euclid")):
        centring = TLCenter("d0", metric=metric)
        pooled = MDM().fit(centring.fit_transform(c, encoded), np.concatenate(ys))
        steps = f"[covariances, {{align: {mean}}}, pool-subjects, mdm]"
        yield steps, OWN, margin(pooled, centring.transform(tested))
    yield "[covariances, mdwm]", OWN, margin(MDWM(0.5, "d0").fit(c, encoded), tested)
    yield "[covariances, {mdwm: 0.8}]", OWN, margin(MDWM(0.2, "d0").fit(c, encoded), tested)
    yield "[covariances, mdwm]", 0, margin(MDWM(0, "d0").fit(c, encoded), tested)
    yield "[covariances, {mdwm: {mean-of: subjects}}]", OWN, with_mean_of_subjects(cs, ys, tested)
    pooled = shrinkage_lda(np.concatenate(xs), np.concatenate(ys), test)
    yield "[pool-subjects, shrinkage-lda]", OWN, pooled
    steps = "[align, pool-subjects, shrinkage-lda]"
    yield steps, OWN, euclidean(xs, ys, test, second_moment(xs[0]))
    typical = np.mean([second_moment(x) for x in xs[1:]], axis=0)
    yield steps, 0, euclidean(xs[1:], ys[1:], test, typical)
    steps = "[{align: {test-rows: true}}, pool-subjects, shrinkage-lda]"
    yield steps, 0, euclidean(xs[1:], ys[1:], test, second_moment(test))


generator = np.random.default_rng(16)
made = [subject(generator) for _ in range(4)]
save(
    "transfer",
    {
        "subjects": [{"features": x.transpose(0, 2, 1).reshape(28, -1)} for x, _ in made],
        "cases": [{"pipeline": p, "size": n, "scores": scores} for p, n, scores in cases(made)],
    },
)
