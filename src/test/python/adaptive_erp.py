"""transfer-erp with `adapt: true` in NumPy, as given in AdaptiveErpRule.java.

Run it to make the reference values of AdaptiveErpTest. Epochs are indexed by epoch, time, channel.
"""

from types import SimpleNamespace

import numpy as np
import transfer_erp as static
from reference import save
from scipy.special import expit, softmax

FEW = 200
LAG = 3


def absorb(noise, epochs, space):
    """The running noise after a block of epochs, which are given as cosines."""

    def powers(rests):
        whitened = ((rests @ space.whitener) ** 2).mean(axis=(-2, -1))
        return whitened / (1 - np.trace(space.missing) / len(space.missing))

    power = powers(epochs - np.median(epochs, 0))
    weights = np.minimum(1, np.median(power) / power)
    weights /= weights.sum()
    centre = np.tensordot(weights, epochs, 1)
    rests = (epochs - centre) * np.sqrt(weights / (1 - weights @ weights))[:, None, None]
    scatters = static.scatters(rests)
    if not noise:
        return SimpleNamespace(count=len(epochs), centre=centre, scatters=scatters, last=1)
    level = powers(rests).sum()
    step = np.median([1, noise.last, level])
    rate = max(2 * len(epochs) / (noise.count + 2 * len(epochs)), len(epochs) / 600)
    rate /= max(1, level / step)
    shift = centre - noise.centre
    return SimpleNamespace(
        count=noise.count + len(epochs),
        centre=noise.centre + max(rate, 1 - level / powers(shift)) * shift,
        scatters=(1 - rate) * step * noise.scatters + rate * scatters,
        last=level / step,
    )


def log_density(z, variances):
    return -(z * z / variances + np.log(variances)).sum() / 2


def response(rule, prior, sign, gains, guessed, own, k):
    """The posterior mean of class k less the rest, aligned."""
    rows, left = np.linalg.eigh(prior.a * np.outer(gains, gains))
    columns, right = np.linalg.eigh(prior.b)
    spread = np.outer(rows, columns)

    def rotate(aligned):
        return left.T @ rule.whiten(aligned @ rule.space.span) @ right

    start = sign * rotate((gains * np.sqrt(rule.spectrum))[:, None] * prior.mean)
    cases = [(start, spread), (start / 2, 3 * spread)]
    means = [(m + v * rotate(guessed.sum)) / (1 + v * guessed.weight) for m, v in cases]
    mean = means[0]
    if own and 0 < own.sizes[k] < own.sizes.sum():
        difference, noise = static.contrast(own, k)
        z = rotate(static.cosines(len(rows)) @ difference @ rule.space.whitener)
        filters = rule.whiten(np.repeat(rule.space.whitener[:, None], len(rows), 1)) @ right
        powers = (left**2).T @ np.einsum("cfj,fcd,dfj->fj", filters, own.scatters, filters)
        loudness = max(1, np.sort(powers, None)[powers.size // 2])
        z, noise = z / np.sqrt(loudness), noise * np.maximum(1, powers / loudness)
        fits, updates = [np.log(0.2) + log_density(z, noise)], [mean]
        for m, (_, v) in zip(means, cases, strict=True):
            left_over = v / (1 + v * guessed.weight)
            updates.append(m + left_over / (left_over + noise) * (z - m))
            fits.append(np.log(0.4) + log_density(z - m, v + noise))
        agreement = (z * mean / noise).sum() / np.sqrt((mean**2 / noise).sum())
        trust = 1 if own.n > FEW else expit(2 * (agreement - 1))
        move = np.tensordot(softmax(fits), updates, 1) - mean
        reach = own.n / 50 * np.linalg.norm(mean)
        mean = mean + trust * move * reach / max(reach, np.linalg.norm(move))
    return rule.colour(left @ mean @ right.T) @ rule.space.span


def refit(others, noise, signs, shares, guesses, own):
    rule = SimpleNamespace(has_unit=bool(noise))
    if noise:
        n = min(noise.count, 600)
        rows = SimpleNamespace(
            n=n, freedom=n, scatters=noise.scatters, covariance=noise.scatters.mean(0)
        )
        rule.space = static.own_space(rows, others)
        rule.spectrum, departures = static.own_background(rows, rule.space, others)
        rule.centre = noise.centre @ rule.space.whitener
    else:
        rule.space, rule.spectrum = static.align(others.covariance), others.spectrum
        departures = 0.8 * rule.space.span @ others.departures @ rule.space.span
        rule.centre = others.centre @ rule.space.span
    rule.whiten, rule.colour = static.whitening(rule.spectrum, departures)
    gains = (others.spectrum / rule.spectrum) ** 0.25
    labels = static.contrasted(len(shares))
    rule.responses = [
        response(rule, prior, sign, gains, guessed, own, k)
        for prior, sign, guessed, k in zip(others.responses, signs, guesses, labels, strict=True)
    ]
    each = [-rule.responses[0], *rule.responses] if len(shares) == 2 else rule.responses
    rule.means = rule.centre + (1 - shares)[:, None, None] * each
    rule.jitters = np.resize([prior.jitter for prior in others.responses], len(shares))
    return rule


def answer(rule, epochs, shares):
    """The log densities, and what the rule's own answers say about each response."""
    aligned = epochs @ rule.space.whitener
    z = rule.whiten(aligned)
    z = z if rule.has_unit else static.without_unit(z, rule.space, rule.spectrum)
    fits = static.densities(z, rule.means, shares.argmax(), rule.jitters, rule.whiten)
    fits = (fits - fits[shares.argmax()]).T
    chances = softmax(fits + np.log(shares), 1)[:, list(static.contrasted(len(shares)))]
    aligned -= rule.centre
    z, white = rule.whiten(aligned), rule.whiten(np.array(rule.responses))
    sizes = np.einsum("ntc,ktc->nk", z, white) / (white**2).sum(axis=(1, 2))
    rests = aligned[:, None] - sizes[..., None, None] * rule.responses
    return fits, np.minimum(1, 1 / (z**2).mean(axis=(1, 2))) * rule.has_unit, chances, sizes, rests


def learn(guessed, weights, chances, sizes, rests, current):
    if not weights.any():
        return guessed
    g = chances - np.average(chances, 0, weights)
    t = sizes - np.average(sizes, 0, weights)
    g = weights * (g - 2 / 3 * t * (weights * g @ t) / (weights * t @ t))
    kept = np.exp(-np.count_nonzero(weights) / 1000)
    return SimpleNamespace(
        sum=kept * guessed.sum + np.tensordot(g, rests, 1) + g @ chances * current,
        weight=kept * guessed.weight + g @ chances,
    )


def orient(others, counts):
    """The sign of each of the sources' responses, and the classes' shares."""
    n, labels = counts.sum(), static.contrasted(len(counts))
    theirs = np.array([prior.flipped for prior in others.responses])
    mine = np.array(
        [
            static.opposed(prior, counts[k], n - counts[k]) > 0.5
            for prior, k in zip(others.responses, labels, strict=True)
        ]
    )
    common = mine if n > FEW else theirs
    shares = abs(common - np.array([prior.share for prior in others.responses]))
    shares = np.r_[1 - shares, shares] if len(counts) == 2 else shares / shares.sum()
    counts = counts * np.array_equal(common, mine)
    return 1 - 2 * common, (counts + FEW * shares) / (counts.sum() + FEW)


def scores(others, x, y, test, classes=2):
    """`others` is the pool of transfer_erp.py, or None without sources."""
    basis, counts = static.cosines(x.shape[1]), np.bincount(y, minlength=classes)
    varies = len(x) > (counts > 0).sum()
    own = static.weigh(x, y, classes) if varies else None
    if not others or (varies and counts.all() and all(r.useful < 0.5 for r in others.responses)):
        others, own = static.pool([static.summarize(x, y, classes)]), None
    signs, shares = orient(others, counts)
    noise = None
    if varies:
        noise = absorb(None, basis @ x, static.align(others.covariance))
        noise.count = len(x) // 4 + 1
    guesses = [SimpleNamespace(sum=np.zeros(x.shape[1:]), weight=0) for _ in signs]
    old = rule = refit(others, noise, signs, shares, guesses, own)
    found, rest = [], basis @ test
    while len(rest):
        length = np.clip(noise.count // 2 if noise else 0, 10, 40)
        block, rest = rest[:length], rest[length:]
        parts = answer(old, block[:LAG], shares), answer(rule, block[LAG:], shares)
        fits, weights, chances, sizes, rests = map(np.concatenate, zip(*parts, strict=True))
        found.append(fits + np.log(shares))
        guesses = [
            learn(guessed, weights, chances[:, i], sizes[:, i], rests[:, i], rule.responses[i])
            for i, guessed in enumerate(guesses)
        ]
        noise = absorb(noise, block, rule.space)
        old, rule = rule, refit(others, noise, signs, shares, guesses, own)
    found = np.concatenate(found)
    return found[:, 1] - found[:, 0] if classes == 2 else found


def main():
    rng = np.random.default_rng(2)
    values = {}
    for classes in (2, 3):
        x, y = static.subject(rng, 330, classes)
        x[250:290] *= 3
        sources = [static.subject(rng, 70, classes) for _ in range(2)]
        others = static.pool([static.summarize(*source, classes) for source in sources])
        cases = {}
        for name, change in {
            "plain": lambda x: x,
            "referenced": lambda x: x - x.mean(axis=2, keepdims=True),
            "flat": lambda x: x * [1, 0, 1],
        }.items():
            for count, n in [(2, 0), (2, 1), (2, 25), (2, 210), (0, 60)]:
                pool = others if count else None
                found = scores(pool, change(x[:n]), y[:n], change(x[210:]), classes)
                cases[f"{name} {count} {n}"] = found[::7].ravel()
        values[str(classes)] = {
            "subjects": [
                {"features": x.reshape(len(x), -1), "labels": y} for x, y in [(x, y), *sources]
            ],
            "scores": cases,
        }
    save("adaptive-erp", values)


if __name__ == "__main__":
    main()
