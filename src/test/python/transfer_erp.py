"""transfer-erp in NumPy, as outlined in TransferErp.java.

Run it to make the reference values of TransferErpTest. Epochs are indexed by epoch, time, channel.
"""

from types import SimpleNamespace

import auto_erp
import numpy as np
from reference import save
from scipy.linalg import toeplitz
from scipy.special import betaln, expit, logsumexp, softmax

FLOOR = 0.003
SEPARATION = 3
CAUTION = 1.2
SCALES = (1 / 3, 1, 3)


def cosines(points, delay=0.0):
    times = np.arange(points) + 0.5 - delay * points
    basis = np.cos(np.pi * np.outer(np.arange(points), times) / points) * np.sqrt(2 / points)
    basis[0] /= np.sqrt(2)
    return basis


def delayed(response, delay):
    return cosines(len(response)) @ cosines(len(response), delay).T @ response


def taper(points, reach):
    return toeplitz(np.exp(-((np.arange(points) / (reach * points)) ** 2) / 2))


def align(covariance):
    variances = np.diag(covariance)
    live = variances > 1e-20 * variances.max()
    scales = live / np.sqrt(np.where(live, variances, 1))
    values, vectors = np.linalg.eigh(covariance * np.outer(scales, scales))
    kept, floored = values > 1e-8, values.clip(0) + FLOOR

    def function(of_values):
        return (vectors * of_values) @ vectors.T

    return SimpleNamespace(
        whitener=scales[:, None] * function(kept / np.sqrt(floored)),
        span=function(kept),
        onto=scales[:, None] * function(kept) * np.sqrt(variances),
        missing=function(FLOOR / floored),
        patterns=function(floored**0.25 / (floored**0.25).sum()),
    )


def weigh(x, y, classes):
    origin, x = x[0], x - x[0]
    weights = np.ones(len(x))
    for _ in range(30):
        centred = x - np.average(x, 0, weights)
        samples = (centred * np.sqrt(weights)[:, None, None]).reshape(-1, x.shape[2])
        power = ((centred @ align(samples.T @ samples).whitener) ** 2).sum(axis=(1, 2))
        median = np.sort(power[power > 0])[(power > 0).sum() // 2]
        following = median / np.maximum(median, power)
        if np.all(abs(following - weights) <= 0.02 * weights):
            break
        weights = following
    sizes = np.bincount(y, weights, classes)
    sums = np.array([np.tensordot(weights * (y == k), x, 1) for k in range(classes)])
    means = sums / np.where(sizes > 0, sizes, 1)[:, None, None]
    freedom = len(x) - (sizes > 0).sum()
    residuals = (x - means[y]) * np.sqrt(weights * len(x) / freedom / sizes.sum())[:, None, None]
    samples = residuals.reshape(-1, x.shape[2])
    return SimpleNamespace(
        sizes=sizes,
        means=means + origin,
        centre=sums.sum(axis=0) / sizes.sum() + origin,
        residuals=residuals,
        n=len(x),
        freedom=freedom,
        covariance=samples.T @ samples / x.shape[1],
        scatters=scatters(cosines(x.shape[1]) @ residuals),
    )


def scatters(epochs):
    """The channels' scatter matrix at each cosine."""
    return epochs.transpose(1, 2, 0) @ epochs.transpose(1, 0, 2)


def contrast(rows, k):
    """Class k less the rest, and the variance of that per unit of noise."""
    rest = rows.sizes * (np.arange(len(rows.sizes)) != k)
    return rows.means[k] - np.average(rows.means, 0, rest), 1 / rows.sizes[k] + 1 / rest.sum()


def contrasted(classes):
    return [1] if classes == 2 else range(classes)


def background(rows, space):
    """The variance of each cosine, and how its spatial covariance departs from the identity."""
    channels = len(rows.covariance)
    aligned = space.whitener.T @ rows.scatters @ space.whitener
    plain = np.einsum("tcc->t", aligned) / (channels - np.trace(space.missing))
    spectrum = plain + 0.01 * plain.mean()
    expected = plain[:, None, None] * (np.eye(channels) - space.missing)
    return spectrum, (aligned - expected) / spectrum[:, None, None]


def whitening(spectrum, departures):
    values, vectors = np.linalg.eigh(departures + np.eye(departures.shape[1]))

    def power(p):
        scaled = vectors * ((values * spectrum[:, None]) ** p)[:, None]
        blocks = scaled @ vectors.transpose(0, 2, 1)
        return lambda z: (z[..., None, :] @ blocks)[..., 0, :]

    return power(-0.5), power(0.5)


def evidence(z, noise, a, b, direction=None):
    """The log density under N(0, A ⊗ B + noise + 0.1 uuᵀ), and the posterior mean along u."""
    (rows, left), (columns, right) = np.linalg.eigh(a), np.linalg.eigh(b)
    total = np.outer(rows, columns) + noise
    e = left.T @ z @ right
    u = 0 * e if direction is None else left.T @ direction @ right
    along, length = (u * e / total).sum(), (u * u / total).sum()
    amount = 0.1 * along / (1 + 0.1 * length)
    misfit = (e * e / total).sum() - amount * along
    return -(misfit + np.log(total).sum() + np.log1p(0.1 * length)) / 2, amount


def denoise(z, noise, a0, b0, spectrum):
    """auto-erp's rounds of expectation-maximization, from a given start."""
    points, channels = z.shape
    colour = cosines(points).T * np.sqrt(spectrum)
    white = np.linalg.inv(colour)

    def step(a, b, z):
        (rows, left), (columns, right) = np.linalg.eigh(a), np.linalg.eigh(b)
        gain = 1 - noise / (np.outer(rows, columns) + noise)
        mean = gain * (left.T @ z @ right)
        moment = (mean.T / rows) @ mean + np.diag(noise / rows @ gain)
        return left @ mean @ right.T, right @ moment @ right.T

    a, b = a0, b0
    for _ in range(5):
        b = (step(a, b, z)[1] + 5 * b0) / (points + 5)
        change = taper(points, 0.15) * (colour @ (step(b, a, z.T)[1] - channels * a0) @ colour.T)
        values, vectors = np.linalg.eigh(channels * a0 + white @ change @ white.T)
        a = ((vectors * values.clip(0)) @ vectors.T + 5 * a0) / (channels + 5)
    return step(a, b, z)[0]


def courses(spectrum):
    return np.diag(SEPARATION * spectrum / spectrum.sum())


def any_response(z, noise, spectrum, patterns):
    """The log Bayes factor for any response against none."""
    a0 = courses(spectrum)
    fits = [evidence(z, CAUTION * noise, s * a0, patterns)[0] for s in (0, 1 / 9, *SCALES)]
    return logsumexp(fits[1:]) - np.log(4) - fits[0]


def summarize(x, y, classes=2):
    n, points, channels = x.shape
    rows = weigh(x, y, classes)
    space = align(rows.covariance)
    spectrum, departures = background(rows, space)
    whiten, colour = whitening(spectrum, departures * n / (n + 30 * channels))
    basis, a0 = cosines(points), courses(spectrum)
    responses = []
    for k in contrasted(classes):
        difference, noise = contrast(rows, k)
        flipped = (y == k).mean() > 2 / 3
        rare = (y == k) != flipped
        d = basis @ difference @ space.whitener * (-1 if flipped else 1)
        z = whiten(d)
        clean = colour(denoise(z, noise, a0, space.patterns, spectrum))
        slope = whiten(delayed(clean, 0.01) - delayed(clean, -0.01)) / 0.02
        along = (whiten(basis @ rows.residuals @ space.whitener) * slope).sum(axis=(1, 2)) ** 2
        size = rows.sizes.sum() - rows.sizes[k] if flipped else rows.sizes[k]
        excess = along[rare].sum() / size / (along[~rare].sum() / (rows.sizes.sum() - size)) - 1
        steepness = (slope**2).sum()
        responses.append(
            SimpleNamespace(
                mean=d / spectrum[:, None] ** 0.25,
                noise=noise,
                share=rare.mean(),
                flipped=flipped,
                white=z,
                evidence=any_response(z, noise, spectrum, space.patterns),
                jitter=np.array([excess * steepness, steepness**2]) / noise,
            )
        )
    variances = np.sort(np.diag(rows.covariance))
    variances = variances[variances > 1e-20 * variances[-1]]
    return SimpleNamespace(
        n=n,
        covariance=rows.covariance / variances[len(variances) // 2],
        spectrum=spectrum,
        departures=departures,
        centre=basis @ rows.centre @ space.whitener,
        responses=responses,
    )


def agreement(z, noise, weights):
    """Each source's expected sign: it agrees with the others, opposes them, or is unrelated."""
    signs = np.ones(len(z))
    for i in list(range(len(z))) * (3 if len(z) > 1 else 0):
        others = weights * signs * (np.arange(len(z)) != i)
        mean = np.tensordot(others, z, 1) / abs(others).sum()
        power = (mean**2).sum()
        misfit = ((z[i] * mean).sum() / power - np.array([1, -1, 0])) ** 2
        p = softmax(np.log([0.8, 0.1, 0.1]) - misfit / 2 / (noise[i] / power + 0.25))
        signs[i] = np.copysign(max(1e-3, abs(p[0] - p[1])), p[0] - p[1])
    return signs if weights @ signs >= 0 else -signs


def consensus(responses, spectrum, patterns):
    def each(name):
        return np.array([getattr(response, name) for response in responses])

    z, noise, evidences = each("mean") / spectrum[:, None] ** 0.25, each("noise"), each("evidence")
    count, points, channels = z.shape
    w = np.maximum(1e-3, expit(evidences + np.log(4))) / (noise + SEPARATION / z[0].size)
    signs = agreement(z, noise, w)
    z, w = z * np.sign(signs)[:, None, None], w * abs(signs) / (w @ abs(signs))
    effective = 1 / (w @ w)
    plain = np.tensordot(w, z, 1)
    mean = denoise(plain, w**2 @ noise, courses(spectrum), patterns, spectrum)
    parts = np.concatenate([(z - plain) * np.sqrt(effective * w)[:, None, None], [mean * 1.4**0.5]])
    between = (parts[:-1] ** 2).sum() - effective * z[0].size * (w * (1 - w)) @ noise
    spread = (max(0, between) + (parts[-1] ** 2).sum()) / (effective + 1) + 0.3
    basis = cosines(points)
    parts = basis.T @ (parts * np.sqrt(spectrum)[:, None])
    total = (parts**2).sum()
    a = basis @ (np.einsum("ksc,ktc->st", parts, parts) * taper(points, 0.25)) @ basis.T
    a = 0.75 * a / total + 0.25 * np.diag(spectrum**2 / (spectrum**2).sum())
    a /= np.sqrt(np.outer(spectrum, spectrum))
    jitter = w @ each("jitter")
    pools = [np.logaddexp(evidences + np.log(q), np.log(1 - q)).sum() for q in (0.5, 0.95)]
    shared = np.average(each("white"), 0, 1 / noise)
    pools.append(any_response(shared, 1 / (1 / noise).sum(), spectrum, patterns))
    return SimpleNamespace(
        mean=mean,
        a=a * spread / np.trace(a),
        b=0.75 * np.einsum("ktc,ktd->cd", parts, parts) / total + 0.25 * patterns,
        jitter=min(0.04, np.sqrt(1.5 * max(0, jitter[0] / jitter[1]))),
        useful=expit(logsumexp(pools) - np.log(3)),
        share=w @ each("share"),
        flipped=w @ each("flipped") > 0.5,
        inverted=(count * w @ (signs < 0) + 0.5) / (count + 4),
    )


def pool(sources):
    total = sum(source.n for source in sources)
    covariance = np.mean([source.covariance for source in sources], 0)
    spectrum = np.exp(np.mean([np.log(source.spectrum) for source in sources], 0))
    return SimpleNamespace(
        covariance=covariance,
        spectrum=spectrum,
        departures=sum(s.n * s.departures for s in sources) / (total + 30 * len(covariance)),
        centre=np.mean([source.centre for source in sources], 0),
        responses=[
            consensus(responses, spectrum, align(covariance).patterns)
            for responses in zip(*(source.responses for source in sources), strict=True)
        ],
    )


def own_space(rows, others):
    points, channels, _ = rows.scatters.shape
    own, theirs = align(rows.covariance), others.covariance
    if rows.freedom * points >= channels:
        theirs = own.onto.T @ theirs @ own.onto
    seen, rank = own.whitener.T @ theirs @ own.whitener, np.trace(own.span)
    scale = rank / np.trace(seen)
    samples = rows.freedom * others.spectrum.sum() ** 2 / (others.spectrum**2).sum()
    share = stein(channels * (channels + 1) / samples, scale * seen - own.span)
    return align((1 - share) * rows.covariance + share * scale * theirs)


def stein(noise, difference):
    return noise / max(noise, (difference**2).sum())


def own_background(rows, space, others):
    n, (points, channels, _) = rows.n, rows.scatters.shape
    spectrum, own = background(rows, space)
    ratios = np.log(others.spectrum / spectrum)
    spectrum = spectrum * np.exp(ratios * stein(2 * points / rows.freedom / channels, ratios))
    theirs = space.span @ others.departures @ space.span
    half = rows.freedom / 2
    theirs *= np.clip((half * (own * theirs).sum() + 80) / (half * (theirs**2).sum() + 100), 0, 1)
    return spectrum, theirs + n / (n + 30 * channels) * (own - theirs)


def opposed(prior, members, rest):
    """The probability that the class is the sources' common one."""
    chance = 0.4 if members and rest else 0.01
    a, b = 30 * prior.share, 30 * (1 - prior.share)
    odds = np.log(chance / (1 - chance)) * (-1 if prior.flipped else 1)
    return expit(odds + betaln(b + members, a + rest) - betaln(a + members, b + rest))


def posterior(z, noise, prior, negative, moved, a, space, spectrum):
    """The response's mean, and the probability that the sources bear on it."""
    steps = 0.7 * np.arange(-3, 4)
    cases = []
    for step, chance in zip(steps, softmax(-(steps**2) / 2), strict=True):
        mean = moved(0.03 * step)
        for scale in SCALES:
            for sign, p in ((1, 1 - negative), (-1, negative)):
                fit, amount = evidence(z - sign * mean, noise, scale * a, prior.b, mean)
                cases.append((fit + np.log(chance * p), (sign + amount) * mean, scale))
    fits, means, scales = map(np.array, zip(*cases, strict=True))
    a0 = courses(spectrum)
    alone = logsumexp([evidence(z, noise, s * a0, space.patterns)[0] for s in SCALES])
    trust = 0.7 * prior.useful
    related = expit(logsumexp(fits) - alone + np.log(trust / (1 - trust)))
    mean = np.tensordot(softmax(fits), means, 1)
    mean += denoise(z - mean, noise, softmax(fits) @ scales * a, prior.b, spectrum)
    return related * mean + (1 - related) * denoise(z, noise, a0, space.patterns, spectrum), related


def scores(others, x, y, test, classes=2):
    n, points, channels = x.shape
    counts = np.bincount(y, minlength=classes)
    if counts.all() and n > classes and all(r.useful < 0.5 for r in others.responses):
        return auto_erp.scores(x, y, test)
    rows = weigh(x, y, classes) if n > (counts > 0).sum() else None
    space = own_space(rows, others) if rows else align(others.covariance)
    spectrum, departures = others.spectrum, 0.8 * space.span @ others.departures @ space.span
    if rows:
        spectrum, departures = own_background(rows, space, others)
    whiten, colour = whitening(spectrum, departures)
    basis, gains = cosines(points), (others.spectrum / spectrum) ** 0.25

    responses, jitters, shares = np.zeros((classes, points, channels)), *np.zeros((2, classes))
    for k, prior in zip(contrasted(classes), others.responses, strict=True):
        swapped = opposed(prior, counts[k], n - counts[k])
        start = (gains * np.sqrt(spectrum))[:, None] * prior.mean @ space.span
        responses[k], related = (-start if swapped > 0.5 else start), 1
        if rows and 0 < counts[k] < n:
            difference, noise = contrast(rows, k)
            mean, related = posterior(
                whiten(basis @ difference @ space.whitener),
                noise,
                prior,
                swapped * (1 - prior.inverted) + (1 - swapped) * prior.inverted,
                lambda delay, start=start: whiten(delayed(start, delay)),
                prior.a * np.outer(gains, gains),
                space,
                spectrum,
            )
            responses[k] = colour(mean) @ space.span
        jitters[k] = prior.jitter * np.sqrt(related)
        shares[k] = 1 - prior.share if swapped > 0.5 else prior.share
    if classes == 2:
        responses[0], jitters[0], shares[0] = -responses[1], jitters[1], 1 - shares[1]
    shares /= shares.sum()
    priors = (counts + 10 * shares) / (n + 10)

    centre = others.centre @ space.span
    if rows:
        own = basis @ rows.centre @ space.whitener
        borrowed = stein(own.size / rows.sizes.sum(), whiten(centre - own))
        centre = own + borrowed * (centre - own)
        shares = borrowed * shares + (1 - borrowed) * rows.sizes / rows.sizes.sum()
    means = centre + (1 - shares)[:, None, None] * responses
    common = priors.argmax()
    z = whiten(basis @ test @ space.whitener)
    z = z if rows else without_unit(z, space, spectrum)
    fits = np.log(priors)[:, None] + densities(z, means, common, jitters, whiten)
    return fits[1] - fits[0] if classes == 2 else (fits - fits[common] + np.log(priors[common])).T


def without_unit(z, space, spectrum):
    usual = np.mean(1 - spectrum.mean() / 101 / spectrum)
    usual *= 1 - np.trace(space.missing) / len(space.missing)
    return z * np.sqrt(usual / (z**2).mean(axis=(1, 2)))[:, None, None]


def densities(z, means, common, jitters, whiten):
    """The log density of whitened epochs under matrix-t noise, with a row for each class."""
    _, points, channels = z.shape
    z = z - whiten(means[common])
    freedom = 2 * (points + channels)
    ridge = freedom * (1 + (z**2).mean(axis=(1, 2)))[:, None, None] / 2 * np.eye(channels)

    def density(response, delay):
        residual = z - whiten(delayed(response, delay))
        return (
            -0.75 * freedom * np.linalg.slogdet(residual.transpose(0, 2, 1) @ residual + ridge)[1]
        )

    return np.array(
        [
            logsumexp([density(mean - means[common], d) for d in (-jitter, 0, jitter)], 0)
            for mean, jitter in zip(means, jitters, strict=True)
        ]
    ) - np.log(3)


def subject(rng, n, classes, sign=1):
    """Smooth noise with a few artefacts, and a bump per class whose latency varies."""
    y = np.arange(n) % 5 * (np.arange(n) % 5 < classes)
    peaks = 1.5 + 2 * y + rng.normal(0, 0.3) + rng.normal(0, 0.4, n)
    bumps = np.exp(-((np.arange(8) - peaks[:, None]) ** 2) / 2) * (y > 0)[:, None]
    noise = taper(8, 0.1) @ rng.normal(size=(n, 8, 3)) @ (np.eye(3) + rng.normal(0.2, 0.1, (3, 3)))
    noise[7::31] *= 6
    return (sign * bumps[:, :, None] * rng.normal([1, 3, 2], 0.4) + noise).round(2), y


def main():
    rng = np.random.default_rng(1)
    values = {}
    for classes in (2, 3):
        subjects = [subject(rng, 70, classes, sign) for sign in (1, 1, 1, -1)]
        (x, y), *sources = subjects
        sources[1] = (sources[1][0], 1 - sources[1][1]) if classes == 2 else sources[1]
        cases = {}
        for name, change in {
            "plain": lambda x: x,
            "referenced": lambda x: x - x.mean(axis=2, keepdims=True),
            "flat": lambda x: x * [1, 0, 1],
        }.items():
            for count in (1, 3):
                others = pool([summarize(*source, classes) for source in sources[:count]])
                for n in (0, 1, 2, 4, 25, 60):
                    found = scores(others, change(x[:n]), y[:n], change(x[65:]), classes)
                    cases[f"{name} {count} {n}"] = found.ravel()
        values[str(classes)] = {
            "subjects": [
                {"features": x.reshape(len(x), -1), "labels": y} for x, y in [(x, y), *sources]
            ],
            "scores": cases,
        }
    save("transfer-erp", values)


if __name__ == "__main__":
    main()
