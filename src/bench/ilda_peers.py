"""The work of jobs/ilda-vs-covlda.yaml in scikit-learn and in hand-tuned NumPy, on all cores."""

import argparse
import json
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed, parallel_config
from numpy.typing import NDArray
from scipy import special
from scipy.linalg import lapack

Array = NDArray[np.float64]

VARIABLES = [2, 5, 10, 25, 50, 100]
SIZES = [25, 50, 100, 250, 500, 1000]
PIPELINES = ["LDA", "covLDA", "iLDA"]
NOISE = 0.1
TEST_ROWS = 1000
BLOCK = 100
CACHED_VALUES = 200_000


def draw(rng: np.random.Generator, delta: Array, a: Array, n: int) -> tuple[Array, Array, Array]:
    """Features, the seen covariate as a column, and alternating labels."""
    y = (np.arange(n) % 2).astype(float)
    z = rng.standard_normal((n, 1))
    x = rng.standard_normal((n, delta.size)) + np.outer(y - 0.5, delta) + z * a
    return x, z + NOISE * rng.standard_normal((n, 1)), y


def with_sklearn(rng: np.random.Generator, p: int, n: int, repetitions: int) -> Array:
    """Accuracy and AUC by repetition and pipeline, each from 1000 test rows."""
    from sklearn import config_context
    from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
    from sklearn.linear_model import LinearRegression
    from sklearn.metrics import roc_auc_score

    scores = np.empty((repetitions, 3, 2))
    with config_context(assume_finite=True, skip_parameter_validation=True):
        for repetition in range(repetitions):
            delta, a = rng.standard_normal((2, p))
            x, z, y = draw(rng, delta, a, n)
            test_x, test_z, test_y = draw(rng, delta, a, TEST_ROWS)
            regression = LinearRegression().fit(z, x)
            arms = [
                (x, test_x),
                (np.hstack([x, z]), np.hstack([test_x, test_z])),
                (x - regression.predict(z), test_x - regression.predict(test_z)),
            ]
            for arm, (train, test) in enumerate(arms):
                score = LinearDiscriminantAnalysis().fit(train, y).decision_function(test)
                accuracy = np.mean((score > 0) == test_y)
                scores[repetition, arm] = accuracy, roc_auc_score(test_y, score)
    return scores


def solve(matrices: Array, vectors: Array) -> Array:
    """A stack of positive definite systems: batched while small, else by Cholesky."""
    if vectors.shape[1] < 20:
        return np.asarray(np.linalg.solve(matrices, vectors[..., None])[..., 0], dtype=float)
    return np.array([lapack.dposv(m.T, v)[1] for m, v in zip(matrices, vectors, strict=True)])


def dual_weights(contrasts: Array, difference: Array) -> Array:
    """The pseudo-inverse of the standardized scatter, through the Gram matrix of its rows."""
    scale = 1 / np.sqrt(np.einsum("rij,rij->rj", contrasts, contrasts))
    root = contrasts * scale[:, None]
    gram = root @ root.transpose(0, 2, 1)
    dual = solve(gram, solve(gram, (root @ (difference * scale)[..., None])[..., 0]))
    return np.asarray((dual[:, None] @ root)[:, 0] * scale, dtype=float)


def white_contrasts(rng: np.random.Generator, count: int, n: int, d: int, wishart: bool) -> Array:
    """n - 2 rows of white noise or, by Bartlett's decomposition, d rows with such a scatter."""
    if not wishart or n - 2 < d:
        return rng.standard_normal((count, n - 2, d))
    rows = np.zeros((count, d, d))
    i, j = np.triu_indices(d, 1)
    rows[:, i, j] = rng.standard_normal((count, i.size))
    diagonal = np.arange(d)
    rows[:, diagonal, diagonal] = np.sqrt(rng.chisquare(n - 2 - diagonal, (count, d)))
    return rows


def batch(rng: np.random.Generator, p: int, n: int, count: int, wishart: bool) -> Array:
    """Exact accuracy and AUC of a batch of repetitions, from one scatter each."""
    delta = np.pad(rng.standard_normal((count, p)), ((0, 0), (0, 1)))
    a = np.pad(rng.standard_normal((count, p)), ((0, 0), (0, 1)), constant_values=1)

    def colour(white: Array) -> Array:
        """From white noise to (x, z): the last column holds z, and sqrt(1 + s^2) is its SD."""
        seen = white[..., p] * np.sqrt(1 + NOISE**2)
        along = np.einsum("rij,rj->ri", white[..., :p], a[:, :p])
        shift = seen / (1 + NOISE**2) + stretch[:, None] * along
        white += shift[..., None] * a[:, None]
        white[..., p] = seen
        return white

    length = np.einsum("rj,rj->r", a[:, :p], a[:, :p])
    stretch = (np.sqrt(1 + length * NOISE**2 / (1 + NOISE**2)) - 1) / length
    counts = np.array([(n + 1) // 2, n // 2])
    means = colour(rng.standard_normal((count, 2, p + 1))) / np.sqrt(counts)[:, None]
    means += np.array([-0.5, 0.5])[:, None] * delta[:, None]
    contrasts = colour(white_contrasts(rng, count, n, p + 1, wishart))
    difference = means[:, 1] - means[:, 0]

    with_z = (contrasts[:, None, :, p] @ contrasts)[:, 0]
    total = with_z + counts.prod() / n * difference * difference[:, p:]
    slopes = total[:, :p] / total[:, p:]
    residual_difference = difference[:, :p] - slopes * difference[:, p:]
    weights = np.zeros((count, 3, p + 1))
    if n - 2 < p + 1:
        residual = contrasts[..., :p] - contrasts[..., p:] * slopes[:, None]
        weights[:, 0, :p] = dual_weights(contrasts[..., :p], difference[:, :p])
        weights[:, 1] = dual_weights(contrasts, difference)
        weights[:, 2, :p] = dual_weights(residual, residual_difference)
    else:
        scatter = contrasts.transpose(0, 2, 1) @ contrasts
        cross = slopes[:, :, None] * (with_z[:, :p] - slopes * with_z[:, p:] / 2)[:, None]
        residual = scatter[:, :p, :p] - cross - cross.transpose(0, 2, 1)
        weights[:, 0, :p] = solve(scatter[:, :p, :p], difference[:, :p])
        weights[:, 1] = solve(scatter, difference)
        weights[:, 2, :p] = solve(residual, residual_difference)
    weights[:, 2, p] = -np.einsum("rj,rj->r", weights[:, 2, :p], slopes)
    return exact_scores(n * weights, means.mean(axis=1), np.log(counts[1] / counts[0]), delta, a)


def exact_scores(weights: Array, middle: Array, log_odds: float, delta: Array, a: Array) -> Array:
    offset = log_odds - np.einsum("rkj,rj->rk", weights, middle)
    gap = np.einsum("rkj,rj->rk", weights, delta)
    shared = np.einsum("rkj,rj->rk", weights, a)
    sd = np.sqrt(shared**2 + (weights[..., :-1] ** 2).sum(axis=2) + (NOISE * weights[..., -1]) ** 2)
    accuracy = (special.ndtr((gap / 2 + offset) / sd) + special.ndtr((gap / 2 - offset) / sd)) / 2
    return np.stack([accuracy, special.ndtr(gap / sd / np.sqrt(2))], axis=2)


def with_numpy(wishart: bool) -> Callable[[np.random.Generator, int, int, int], Array]:
    def run(rng: np.random.Generator, p: int, n: int, repetitions: int) -> Array:
        step = max(1, CACHED_VALUES // ((min(n, p + 1) if wishart else n) * (p + 1)))
        counts = [min(step, repetitions - done) for done in range(0, repetitions, step)]
        return np.concatenate([batch(rng, p, n, count, wishart) for count in counts])

    return run


PEERS = {"sklearn": with_sklearn, "numpy": with_numpy(False), "numpy-wishart": with_numpy(True)}


def block(peer: str, p: int, n: int, start: int, repetitions: int) -> Array:
    return PEERS[peer](np.random.Generator(np.random.SFC64([p, n, start])), p, n, repetitions)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("repetitions", type=int)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    cells = [(p, n) for p in reversed(VARIABLES) for n in reversed(SIZES)]
    size = BLOCK if args.peer == "sklearn" else 5 * BLOCK
    starts = range(0, args.repetitions, size)
    began = time.perf_counter()
    with parallel_config("loky", inner_max_num_threads=1):
        blocks = Parallel(n_jobs=-1)(
            delayed(block)(args.peer, p, n, start, min(size, args.repetitions - start))
            for p, n in cells
            for start in starts
        )
    rows = []
    for index, (p, n) in enumerate(cells):
        scores = np.concatenate(blocks[index * len(starts) : (index + 1) * len(starts)])
        for arm, pipeline in enumerate(PIPELINES):
            for column, metric in enumerate(["accuracy", "auc"]):
                values = scores[:, arm, column]
                key = {"variables": p, "train_size": n, "pipeline": pipeline, "metric": metric}
                error = values.std(ddof=1) / np.sqrt(values.size)
                rows.append(key | {"peer_mean": values.mean(), "peer_mcse": error})
    args.out.write_text(json.dumps(rows))
    print(f"{time.perf_counter() - began:.1f} s")


if __name__ == "__main__":
    main()
