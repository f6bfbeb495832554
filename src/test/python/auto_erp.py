"""auto-erp for two classes with dense matrices, from its description in AutoErp.java."""

import numpy as np
from scipy.linalg import block_diag, toeplitz


def components(correlation):
    variances, vectors = np.linalg.eigh(correlation + 0.01 * np.eye(len(correlation)))
    return variances, vectors / np.sqrt(variances)


def spatial_noise(residuals):
    samples = residuals.reshape(-1, residuals.shape[2])
    sd = np.sqrt((samples**2).mean(axis=0))
    variances, whitener = components((samples / sd).T @ (samples / sd) / len(samples))
    return variances, whitener / sd[:, None]


def weigh(x, y):
    weights = np.ones(len(x))
    while True:
        means = np.array([np.average(x[y == k], 0, weights[y == k]) for k in (0, 1)])
        residuals = (x - means[y]) * np.sqrt(weights)[:, None, None]
        power = (((x - means[y]) @ spatial_noise(residuals)[1]) ** 2).sum(axis=(1, 2))
        following = np.minimum(1, np.sort(power)[len(x) // 2] / power)
        if np.all(abs(following - weights) <= 0.02 * weights):
            return np.bincount(y, weights), means, residuals
        weights = following


def posterior(a, b, observed):
    """The mean, and the second moment indexed by time, channel, time, channel."""
    prior = np.kron(a, b)
    gain = np.linalg.solve(prior + np.eye(len(prior)), prior)
    mean = gain @ observed.ravel()
    return mean.reshape(observed.shape), (gain + np.outer(mean, mean)).reshape(observed.shape * 2)


def denoise(observed, a0, b0, time_whitener):
    points, channels = observed.shape
    colour = np.linalg.inv(time_whitener.T)
    taper = toeplitz(np.exp(-((np.arange(points) / (0.15 * points)) ** 2) / 2))
    a, b = a0, b0
    for _ in range(5):
        patterns = np.einsum("sctd,st->cd", posterior(a, b, observed)[1], np.linalg.inv(a))
        b = (patterns + 5 * b0) / (points + 5)
        courses = np.einsum("sctd,cd->st", posterior(a, b, observed)[1], np.linalg.inv(b))
        change = taper * (colour @ (courses - channels * a0) @ colour.T)
        values, vectors = np.linalg.eigh(channels * a0 + time_whitener.T @ change @ time_whitener)
        a = ((vectors * values.clip(0)) @ vectors.T + 5 * a0) / (channels + 5)
    return posterior(a, b, observed)[0]


def scores(x, y, test):
    """Epochs are indexed by epoch, time, channel."""
    n, points, channels = x.shape
    sizes, means, residuals = weigh(x, y)
    space_variances, space = spatial_noise(residuals)
    white = residuals @ space
    lags = np.array([(white[:, d:] * white[:, : points - d]).sum() for d in range(points)])
    time_variances, time = components(toeplitz(lags / lags[0]))

    effective = sizes.prod() / sizes.sum()
    a0 = np.diag(time_variances / time_variances.sum()) * 3 * effective
    b0 = np.diag(space_variances**0.25 / (space_variances**0.25).sum())
    observed = time.T @ (means[1] - means[0]) @ space * np.sqrt(effective)
    difference = denoise(observed, a0, b0, time).ravel() / np.sqrt(effective)

    white = time.T @ white
    blocks = block_diag(*np.einsum("ntc,ntd->tcd", white, white)) / (white**2).mean() / n
    own = n / (n + 30 * channels)
    direction = np.linalg.solve(own * blocks + (1 - own) * np.eye(len(blocks)), difference)

    gap = direction @ difference
    variance = ((white.reshape(n, -1) @ direction) ** 2).sum() / sizes.sum()
    centred = time.T @ (test - np.average(means, 0, sizes)) @ space
    outputs = centred.reshape(len(test), -1) @ direction
    midpoint = gap * (sizes[0] - sizes[1]) / sizes.sum() / 2
    return gap / variance * (outputs - midpoint) + np.log(y.mean() / (1 - y.mean()))
