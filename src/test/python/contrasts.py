"""Two-sample tests, and contrasts of Fisher's coordinates, from SciPy.

Run it with the folder that holds eegmmidb/ as its argument.
"""

import sys
from itertools import combinations
from pathlib import Path

import mne
import numpy as np
from reference import save
from scipy import linalg, signal, stats

rng = np.random.default_rng(1)
BANDS = [[6, 8], [9, 11], [12, 14], [15, 20], [21, 29], [30, 38]]


def f_test(a, b):
    ratio = a.var(ddof=1) / b.var(ddof=1)
    null = stats.f(len(a) - 1, len(b) - 1)
    return [ratio, 2 * min(null.cdf(ratio), null.sf(ratio))]


def t_test(a, b, equal):
    result = stats.ttest_ind(a, b, equal_var=equal)
    return [result.statistic, result.df, result.pvalue]


def two_samples(a, b):
    sizes = np.array([len(a), len(b)])
    u = np.array([a.var(ddof=1), b.var(ddof=1)]) / sizes
    freedom = u.sum() ** 2 / (u**2 / (sizes + 1)).sum() - 2
    t = t_test(a, b, False)[0]
    pooled = t_test(a, b, True)
    # The square of a noncentral t is a noncentral F, which SciPy has further into the tail.
    miss = stats.ncf.cdf(stats.f.isf(0.05, 1, pooled[1]), 1, pooled[1], pooled[0] ** 2)
    return {
        "a": a,
        "b": b,
        "f": f_test(a, b),
        "pooled": pooled,
        "satterthwaite": t_test(a, b, False),
        "welch1947": [t, freedom, 2 * stats.t.sf(abs(t), freedom)],
        "typeTwo": miss,
    }


def contrasts(trials, y, train, rate, packet, window):
    """For trials × channels × samples, of which the first are the training set."""
    count = trials.shape[2] // packet
    packets = trials[:, :, : count * packet].reshape(len(y), -1, count, packet)
    spectrum = np.abs(np.fft.rfft(packets * signal.get_window(window, packet)))
    hertz = np.arange(packet // 2 + 1) * rate / packet
    features = np.stack([spectrum[..., (hertz >= a) & (hertz <= b)].mean(-1) for a, b in BANDS], -1)
    for channel in range(trials.shape[1]):
        x, labels = features[:train, channel].reshape(-1, 6), np.repeat(y[:train], count)
        within = sum(np.mean(labels == k) * np.cov(x[labels == k].T, bias=True) for k in range(3))
        values, vectors = linalg.eigh(np.cov(x.T, bias=True) - within, within)
        for coordinate in 1, 2:
            weights = vectors[:, -coordinate]
            standardized = weights * np.sqrt(np.diag(within))
            sign = np.sign(standardized[np.abs(standardized).argmax()])
            held_out = (features[train:, channel] @ weights).mean(axis=1), y[train:]
            tests = []
            for procedure, (z, of) in ("held-out", held_out), ("in-sample", (x @ weights, labels)):
                for first, second in combinations(range(3), 2):
                    a, b = sign * z[of == first], sign * z[of == second]
                    f = f_test(a, b)
                    expected = f + t_test(a, b, f[1] >= 0.05)
                    tests.append({"procedure": procedure, "a": first, "b": second, "x": expected})
            yield {
                "channel": channel,
                "coordinate": coordinate,
                "eigenvalue": values[-coordinate],
                "weights": sign * weights,
                "standardized": sign * standardized,
                "tests": tests,
            }


def eegmmidb(folder):
    trials, y = [], []
    for run in "04", "08", "12":
        raw = mne.io.read_raw_edf(folder / f"S001R{run}.edf", verbose="error")
        samples = raw.get_data(["C3..", "C4.."], units="uV")
        for event in raw.annotations:
            start = round(event["onset"] * 160)
            trials.append(samples[:, start : start + 640])
            y.append(int(event["description"][1]))
    return list(contrasts(np.array(trials), np.array(y), 60, 160, 53, "hann"))


samples = [
    two_samples(np.round(rng.normal(0, 1, n), 3), np.round(rng.normal(shift, sd, m), 3))
    for n, m, shift, sd in [(2, 2, 1, 1), (21, 21, 0, 1), (5, 40, 1, 4), (70, 60, 3, 0.2)]
]
y = rng.permutation(np.repeat([0, 1, 2], [14, 9, 7]))
trials = np.round(10 * rng.normal(size=(30, 2, 100)) * (1 + y)[:, None, None])
values = rng.beta(0.5, 2, 37)
save(
    "contrasts",
    {
        "samples": samples,
        "values": values,
        "percentiles": np.percentile(values, [15, 50, 85]),
        "trials": trials.transpose(0, 2, 1).reshape(30, -1),
        "labels": y,
        "made": list(contrasts(trials, y, 17, 96, 32, "hann")),
        "eegmmidb": eegmmidb(Path(sys.argv[1], "eegmmidb")),
    },
)
