"""auto-vep in NumPy, as a reference. Epochs are indexed by epoch, time, channel.

The posteriors are written here with full covariances over all training trials, where the Java code
works in an eigenbasis.
"""

import numpy as np
from scipy.linalg import subspace_angles
from scipy.signal import butter, lfilter, sosfiltfilt
from scipy.special import softmax

HARMONICS = np.arange(1, 5)


def centred(x):
    return x - x.mean(axis=-2, keepdims=True)


def inverse_root(covariance):
    values, vectors = np.linalg.eigh(covariance)
    return (vectors / np.sqrt(values)[..., None, :]) @ vectors.mT


def across(x):
    return inverse_root((x.mT @ x).mean(0) / x.shape[1])


def sinusoids(hertz, length, rate):
    angles = 2 * np.pi * np.outer(np.arange(length) / rate, hertz)
    return centred(np.hstack([np.sin(angles), np.cos(angles)]))


def clean(x, rate, start, least_rate, mains):
    """The epochs without hum and at a lower rate, and their times."""
    hum = np.linalg.qr(sinusoids(mains, x.shape[1], rate))[0]
    x = centred(x) - hum @ (hum.T @ centred(x))
    factor = max(1, int(rate / least_rate))
    kept = x.shape[1] // factor * factor
    times = (start + np.arange(kept) / rate).reshape(-1, factor).mean(1)
    return x[:, :kept].reshape(len(x), kept // factor, factor, x.shape[2]).mean(2), times


def whitening(x, lags):
    z = x @ across(x)
    past = np.array([z[:, lags - lag : z.shape[1] - lag].ravel() for lag in range(lags + 1)])
    products = past @ past.T
    floor = 1e-4 * products[0, 0] * np.eye(lags)
    taps = np.r_[1, -np.linalg.solve(products[1:, 1:] + floor, products[1:, 0])]

    def in_time(epochs):
        return centred(lfilter(taps, [1], epochs, axis=1)[:, lags:])

    spatial = across(in_time(x))
    return lambda epochs: in_time(epochs) @ spatial


def own_covariance(x, per_channel):
    prior = per_channel * x.shape[2]
    return (x.mT @ x + prior * np.eye(x.shape[2])) / (prior + x.shape[1])


def noise_at(x, rate, hertz, width, responses):
    """The covariance near a frequency, without the bins at each epoch's responses."""
    length, channels = x.shape[1:]
    bins = np.arange(1, length // 2)
    spectra = np.fft.rfft(x, axis=1)[:, bins] / np.sqrt(length)
    distance = (bins * rate / length - hertz) / width
    clear = [(abs(bins[:, None] - own * length / rate) >= 0.9).all(1) for own in responses]
    weights = np.exp(-(distance**2) / 2) * np.array(clear)
    total = np.einsum("eb,ebc,ebd->cd", weights, spectra, spectra.conj()).real
    level = (np.trace(total) / channels + 2) / (weights.sum() + 2)
    return (total + 3 * channels * level * np.eye(channels)) / (weights.sum() + 3 * channels)


def coefficient(x, times, hertz):
    return np.exp(-2j * np.pi * hertz * times) @ x / np.sqrt(len(times))


def bank_cca(x, rate, hertz):
    top = min(max(88, 3 * max(hertz) + 2), max(0.45 * rate, (max(hertz) + rate / 2) / 2))
    waves = [
        sinusoids([h * f for h in (1, 2, 3) if h * f < rate / 2], x.shape[1], rate) for f in hertz
    ]
    scores = 0
    for m in (1, 2, 3):
        sections = butter(4, [m * min(hertz) - 2, top], "band", fs=rate, output="sos")
        band = centred(sosfiltfilt(sections, x, axis=1))
        angles = [[subspace_angles(epoch, y).min() for y in waves] for epoch in band]
        scores += (m**-1.25 + 0.25) * np.cos(angles) ** 2
    return scores


def unlearned_lines(x, times, lines):
    rate = 1 / (times[1] - times[0])
    scores = np.zeros((len(x), len(lines)))
    for i, epoch in enumerate(x[:, None]):
        white = whitening(epoch, 8)(epoch)
        for k, own in enumerate(lines):
            for h, hertz in own.items():
                y = coefficient(white[0], times[8:], hertz)
                noise = noise_at(white, rate, hertz, 5, [np.array([hertz])])
                prior = 0.5 * white.shape[1] / rate / h
                power = (y.conj() @ np.linalg.solve(noise, y)).real
                scores[i, k] += power * prior / (1 + prior) - len(y) * np.log1p(prior)
    return scores


def locked(seen, variances, targets):
    """Each line's mean and variance. `seen` has each harmonic's frequencies and coefficients."""

    def kernel(a, b, latency):
        apart = np.subtract.outer(a, b)
        near = 0.8 * np.exp(-2 * (np.pi * 0.06 * apart) ** 2) + 0.2 * (apart == 0)
        return near * np.exp(-2j * np.pi * apart * latency)

    logs, moments = [], []
    for share in (0, 0.25, 0.5, 0.75, 0.95):
        for latency in np.arange(-5, 18) * 0.02:
            log, own = np.log(4 if share == 0 else 1), {}
            for h, (hertz, y) in seen.items():
                v = variances[h - 1][:, None, None]
                full = v * share * kernel(hertz, hertz, latency)
                full += (1 + (1 - share) * v) * np.eye(len(y))
                solved = np.linalg.solve(full, y.T[..., None])
                log -= (y.T.conj() * solved[..., 0]).sum().real + np.linalg.slogdet(full)[1].sum()
                for target in {f for order, f in targets if order == h}:
                    cross = v * share * kernel([target], hertz, latency)
                    mean = (cross @ solved).ravel()
                    left = (v - cross @ np.linalg.solve(full, cross.conj().mT)).real.ravel()
                    own[h, target] = mean, left + abs(mean) ** 2
            logs.append(log)
            moments.append(own)
    mixed = {t: np.tensordot(softmax(logs), [own[t] for own in moments], 1) for t in targets}
    return {t: (mean, square.real - abs(mean) ** 2) for t, (mean, square) in mixed.items()}


def learned_lines(train, labels, test, times, lines, phases):
    rate = 1 / (times[1] - times[0])
    whiten = whitening(train, 8)
    train, test = (x @ inverse_root(own_covariance(x, 3)) for x in map(whiten, (train, test)))
    targets = {line for own in lines for line in own.items()}
    responses = [np.array(list(lines[k].values())) for k in labels]
    filters = {f: inverse_root(noise_at(train, rate, f, 1.5, responses)) for _, f in targets}

    def at(x, k, h):
        y = coefficient(x, times[8:][: x.shape[-2]], lines[k][h])
        return y @ filters[lines[k][h]] * np.exp(-1j * h * phases[k])

    seen = {}
    for h in HARMONICS:
        own = [
            (lines[k][h], at(x, k, h)) for x, k in zip(train, labels, strict=True) if h in lines[k]
        ]
        seen[h] = (
            np.array([f for f, _ in own]),
            np.reshape([y for _, y in own], (-1, train.shape[2])),
        )

    def excess(squares, h):
        prior, count = 0.5 * train.shape[1] / rate / h, len(seen[h][1])
        return (np.maximum(0, squares - count) + 12 * prior) / (count + 12)

    pooled = 0
    for h, (_, y) in seen.items():
        power = excess((abs(y) ** 2).sum() / y.shape[1], h)
        pooled += power / (1 + power) * (y.T @ y.conj()).real / max(1, len(y))
    components = np.linalg.eigh(pooled)[1]
    seen = {h: (hertz, y @ components) for h, (hertz, y) in seen.items()}
    own = np.array([excess((abs(y) ** 2).sum(0), h) for h, (_, y) in seen.items()])
    posterior = locked(seen, (own + np.outer(own.sum(1), own.sum(0)) / own.sum()) / 2, targets)
    share = test.shape[1] / train.shape[1]
    scores = np.zeros((len(test), len(lines)))
    for k, own in enumerate(lines):
        for line in own.items():
            y, (mean, left) = at(test, k, line[0]) @ components, posterior[line]
            variance = 1 + share * left / 2
            ratio = abs(y) ** 2 - abs(y - np.sqrt(share) * mean) ** 2 / variance - np.log(variance)
            scores[:, k] += ratio.sum(1)
    return scores


def frequencies(train, labels, test, rate, start, hertz, phases):
    mains = [hum for hum in (50, 60) if hum < rate / 2 and abs(hertz - hum).min() >= 1]
    settings = (rate, start, max(240, 4 * max(hertz)), mains)
    (train, times), (short, _) = clean(train, *settings), clean(test, *settings)
    limit = rate / max(1, int(rate / settings[2])) / 2
    lines = [
        {h: h * f for h in HARMONICS if h * f < limit and all(abs(h * f - m) >= 1 for m in mains)}
        for f in hertz
    ]
    share, scores = min(1, len(train) / 8), 0
    if share < 1:
        scores = unlearned_lines(short, times[: short.shape[1]], lines)
        scores += 30 * test.shape[1] / rate * bank_cca(test, rate, hertz)
    if share > 0:
        learned = learned_lines(train, labels, short, times, lines, phases)
        scores = (1 - share) * scores + share * learned
    return scores


def designs(bits, code_rate, times):
    """For each code, the responses that the prior's independent shapes give at these times."""
    rate = 1 / (times[1] - times[0])
    lags = np.arange(round(0.4 * rate)) / rate
    sd = np.exp(-((np.log((lags + 0.02) / 0.12) / 0.5) ** 2) / 2)
    smooth = np.exp(-((np.subtract.outer(lags, lags) / 0.01) ** 2) / 2)
    values, vectors = np.linalg.eigh(np.outer(sd, sd) * smooth)
    kept = values > 1e-3 * values[-1]
    kinds = np.linalg.cholesky([[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]])
    shapes = np.kron(kinds, vectors[:, kept] * np.sqrt(values[kept]))
    count = int(times[-1] * code_rate) + 3
    changes = np.diff(bits[:, np.arange(count) % bits.shape[1]], prepend=0)
    events = np.stack([changes > 0, changes < 0, 0 * changes + (np.arange(count) == 0)], axis=1)
    apart = times[:, None, None] - lags[:, None] - np.arange(count) / code_rate
    shares = np.maximum(0, 1 - abs(apart) * rate)
    design = np.einsum("tle,kje->ktjl", shares, events, optimize=True)
    return centred(design.reshape(len(bits), len(times), -1) @ shapes)


def unlearned_codes(x, times, bits, code_rate):
    every = designs(bits, code_rate, times[4:])
    seconds = every.shape[1] * (times[1] - times[0])
    every *= np.sqrt(0.2 * 120 * seconds / (every**2).sum((1, 2)).mean())
    full = np.eye(every.shape[1]) + every @ every.mT
    scores = []
    for epoch in x[:, None]:
        z = whitening(epoch, 4)(epoch)[0]
        explained = (z**2).sum() - (z * np.linalg.solve(full, z)).sum((1, 2))
        scores.append((explained - z.shape[1] * np.linalg.slogdet(full)[1]) / 2)
    return np.array(scores)


def codes(train, labels, test, rate, start, bits, code_rate):
    settings = (rate, start, 120, [hum for hum in (50, 60) if hum < rate / 2])
    (train, times), (test, _) = clean(train, *settings), clean(test, *settings)
    if len(train) == 0:
        return unlearned_codes(test, times[: test.shape[1]], bits, code_rate)
    whiten = whitening(train, 4)

    def split(x):
        return np.concatenate([x[:, lag : lag - 4] for lag in range(4)], axis=2), x[:, 4:]

    past, now = (part.reshape(-1, part.shape[2]) for part in split(whiten(train)))
    weights = np.linalg.solve(
        past.T @ past + 3 * past.shape[1] * np.eye(past.shape[1]), past.T @ now
    )
    rest = now - past @ weights
    spatial = across(rest[None])
    every = designs(bits, code_rate, times[8:])
    u, singular, vt = np.linalg.svd(np.vstack(every[labels]), full_matrices=False)
    kept = singular > 1e-6 * singular[0]
    coordinates, singular, vt = (u.T @ rest @ spatial)[kept], singular[kept], vt[kept]
    ratios = np.outer(10 ** (np.arange(-5, 21) / 5), singular**2 / singular[0] ** 2)
    gains = ratios / (1 + ratios)

    def evidence(columns):
        return gains @ columns**2 + np.log1p(-gains).sum(1, keepdims=True)

    def principal(scale):
        return np.linalg.eigh(coordinates.T * gains[scale] @ coordinates)[1]

    components = principal(evidence(coordinates @ principal(13)).max(1).argmax())
    own = coordinates @ components
    responses = vt.T @ (gains[evidence(own).argmax(0)].T * own / singular[:, None])
    past, now = split(whiten(test))
    z = centred((now - past @ weights) @ spatial @ components)
    templates = centred(every[:, : z.shape[1]] @ responses)
    precision = np.linalg.inv(own_covariance(z, 10))
    products = np.einsum("etc,ktc->ek", z @ precision, templates)
    return products / np.sqrt(np.einsum("ecd,kcd->ek", precision, templates.mT @ templates))
