"""Two-step LDA's theorems, Bayes errors and the separability test, from NumPy and SciPy."""

import numpy as np
from reference import save
from scipy import integrate, linalg, optimize, stats

CHANNELS, TIMES = 3, 4
random = np.random.default_rng(1)


def random_covariance(size):
    root = random.normal(size=(size, size + 2)) * random.uniform(0.5, 2, (size, 1))
    return root @ root.T / size


def theorem_1(alpha, sigma, size):
    """The direct sums, as printed."""
    groups = np.split(np.arange(len(alpha)), len(alpha) // size)
    alphas = linalg.block_diag(*[alpha[group, None] for group in groups])
    inverses = linalg.block_diag(*[linalg.inv(sigma[np.ix_(group, group)]) for group in groups])
    return np.diag(alphas.T @ inverses @ alphas), alphas.T @ inverses @ sigma @ inverses @ alphas


def squared_distance(alpha, sigma):
    return alpha @ linalg.solve(sigma, alpha)


def condition(u):
    return np.linalg.cond(u / np.sqrt(np.outer(np.diag(u), np.diag(u))))


def theorems():
    u, v = random_covariance(TIMES), random_covariance(CHANNELS)
    alpha = random.normal(size=CHANNELS * TIMES) / 4
    sigma = np.kron(u, v)
    m, theta = theorem_1(alpha, sigma, CHANNELS)
    j1, kappa = squared_distance(alpha, sigma), condition(u)
    e1 = stats.norm.cdf(-np.sqrt(j1) / 2)
    return {
        "u": u,
        "v": v,
        "alpha": alpha,
        "sigma": sigma,
        "m": m,
        "theta": theta,
        "j1": j1,
        "j2": squared_distance(m, theta),
        "j3": squared_distance(*theorem_1(m, theta, 2)),
        "kappa": kappa,
        "e1": e1,
        "bound": stats.norm.cdf(2 * np.sqrt(kappa) / (1 + kappa) * stats.norm.ppf(e1)),
    }


def bayes_error(dimension, gap, variances, priors):
    """The lesser weighted density, integrated along the line of the means and around it."""
    sd = np.sqrt(variances)[:, None, None]
    along = np.linspace(-9 * sd.max(), gap + 9 * sd.max(), 6001)
    centres = np.array([0, gap])[:, None, None]
    density = np.array(priors)[:, None, None] * stats.norm.pdf(along, centres, sd)
    if dimension == 1:
        error = integrate.simpson(density.min(axis=0)[0], x=along)
    else:
        radius = np.linspace(0, 11 * sd.max(), 1501)
        density = density * stats.chi.pdf(radius[:, None], dimension - 1, scale=sd)
        error = integrate.simpson(integrate.simpson(density.min(axis=0), x=along), x=radius)
    return {
        "dimension": dimension,
        "gap": gap,
        "variances": variances,
        "priors": priors,
        "error": error,
    }


def separability():
    """The likelihood is maximized by a general optimizer, with no flip-flop."""
    rows = 40
    sigma = np.kron(random_covariance(TIMES), random_covariance(CHANNELS)) + np.eye(12) / 3
    sample = np.cov(random.multivariate_normal(np.zeros(12), sigma, rows).T, bias=True)

    def kronecker(x):
        a, b = np.tril(x[:16].reshape(4, 4)), np.tril(x[16:].reshape(3, 3))
        return np.kron(a @ a.T, b @ b.T)

    def deviance(x):
        fitted = kronecker(x)
        return np.linalg.slogdet(fitted)[1] + np.trace(linalg.solve(fitted, sample))

    start = np.concatenate([np.eye(4).ravel(), np.eye(3).ravel()])
    best = optimize.minimize(deviance, start, jac="3-point", options={"gtol": 1e-9})
    statistic = rows * (best.fun - np.linalg.slogdet(sample)[1] - 12)
    fitted, freedom = kronecker(best.x), 78 - 10 - 6 + 1
    return {
        "rows": rows,
        "sample": sample,
        "fitted": fitted,
        "statistic": statistic,
        "freedom": freedom,
        "p": stats.chi2.sf(statistic, freedom),
        "kappa": condition(fitted[::CHANNELS, ::CHANNELS]),
        "misfit": linalg.norm(sample - fitted) / linalg.norm(sample),
    }


save(
    "theory",
    {
        "theorems": theorems(),
        "separability": separability(),
        "bayes": [
            bayes_error(1, 3, [1, 4], [0.5, 0.5]),
            bayes_error(1, 1, [1, 1.01], [0.7, 0.3]),
            bayes_error(2, 3, [4, 1], [0.2, 0.8]),
            bayes_error(2, 0.1, [1, 1.5], [0.1, 0.9]),
            bayes_error(5, 0, [2, 5], [0.5, 0.5]),
            bayes_error(10, 3, [1, 4], [0.5, 0.5]),
        ],
    },
)
