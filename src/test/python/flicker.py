"""The methods for flicker by MOABB, meegkit, pyntbci, pyRiemann, MNE and NumPy, on made-up epochs.

Epochs are indexed by epoch, time, channel. Where a peer departs from a method's paper, the paper's
formulas are written out here, with every matrix formed in full.
"""

import auto_vep
import mne
import numpy as np
from meegkit.trca import trca as meegkit_trca
from mne.decoding import CSP
from moabb.pipelines.classification import SSVEP_CCA, SSVEP_eCCA
from pyntbci.classifiers import rCCA
from pyriemann.classification import MDM
from pyriemann.estimation import BlockCovariances, Covariances
from pyriemann.tangentspace import TangentSpace
from reference import save
from scipy.linalg import eigh, subspace_angles
from scipy.signal import butter, lfilter, sosfiltfilt

mne.set_log_level("ERROR")
RATE, LENGTH, SHORT, CHANNELS = 120, 96, 60, 3
HERTZ = np.array([9, 11.5, 14])
BANDS = [[7, 54], [16, 54], [25, 54]]
rng = np.random.default_rng(1)


def noisy(responses):
    noise = lfilter([1], [1, -0.6], rng.normal(size=responses.shape), axis=1)
    return np.round(responses + noise @ (np.eye(CHANNELS) + 0.4) + 3, 2)


def centred(x):
    return x - x.mean(axis=-2, keepdims=True)


def waves(hertz, length, harmonics=3):
    angles = 2 * np.pi * hertz * np.outer(np.arange(length) / RATE, np.arange(1, harmonics + 1))
    return centred(np.hstack([np.sin(angles), np.cos(angles)]))


def band(x, edges):
    return sosfiltfilt(butter(4, edges, "band", fs=RATE, output="sos"), x, axis=1)


def over_bands(method, train, labels, test):
    scores = [method(band(train, edges), labels, band(test, edges)) for edges in BANDS]
    return sum(((m + 1) ** -1.25 + 0.25) * r * abs(r) for m, r in enumerate(scores))


def correlation(a, b):
    return np.corrcoef(centred(a).ravel(), centred(b).ravel())[0, 1]


def cca(_train, _labels, test):
    angles = [[subspace_angles(centred(x), waves(f, len(x))).min() for f in HERTZ] for x in test]
    return np.cos(angles)


def weights(x, y):
    """The weights of x's columns in its first canonical variate with y."""
    x, y = centred(x), centred(y)
    return eigh(x.T @ y @ np.linalg.solve(y.T @ y, y.T @ x), x.T @ x)[1][:, -1:]


def ecca(train, labels, test, as_moabb=False):
    scores = cca(train, labels, test) ** 2
    for i, x in enumerate(test):
        for k, hertz in enumerate(HERTZ):
            mean, y = train[labels == k, : len(x)].mean(0), waves(hertz, len(x))
            filters = [weights(x, mean), weights(x, y), weights(mean, y)]
            r = np.array([correlation(x @ w, mean @ w) for w in filters])
            if as_moabb:
                r[0] = np.cos(subspace_angles(centred(x), centred(mean)).min())
            scores[i, k] += r @ abs(r)
    return scores


def trca(train, labels, test):
    """meegkit's filters, at the paper's unit variance in place of unit length."""
    filters = []
    for k in np.unique(labels):
        own = centred(train[labels == k])
        w = meegkit_trca(own.transpose(1, 2, 0).copy()).real
        filters.append(w / (own @ w).std())
    w = np.transpose(filters)
    means = [train[labels == k, : test.shape[1]].mean(0) for k in np.unique(labels)]
    return np.array([[correlation(x @ w, mean @ w) for mean in means] for x in test])


def tdca(train, labels, test, delays=5, components=8):
    def delayed(x):
        return np.hstack([centred(x)[d : d + len(x) - delays] for d in range(delays + 1)])

    def augmented(x, k):
        q = np.linalg.qr(waves(HERTZ[k], len(x)))[0]
        return np.vstack([x, q @ q.T @ x])

    rows = np.array([augmented(delayed(x), k) for x, k in zip(train, labels, strict=True)])
    means = np.array([rows[labels == k].mean(0) for k in range(len(HERTZ))])
    between = np.vstack(means - means.mean(0))
    within = np.vstack(rows - means[labels])
    w = eigh(between.T @ between, within.T @ within)[1][:, -components:]

    def score(x, k):
        a, b = (augmented(centred(z @ w), k) for z in (delayed(x), means[k, : len(x) - delays]))
        return np.corrcoef(a.ravel(), b.ravel())[0, 1]

    return np.array([[score(x, k) for k in range(len(HERTZ))] for x in test])


def require_moabb_agrees(train, labels, test):
    """MOABB gives shares in place of scores, and finds its CCA by iteration."""
    info = mne.create_info(CHANNELS, RATE, "eeg")
    given = [mne.EpochsArray((x / x.std((0, 1))).mT, info) for x in (train, test)]
    settings = {"n_harmonics": 3, "freq_map": dict(enumerate(HERTZ))}
    plain = cca(train, labels, test)
    theirs = SSVEP_CCA(**settings).fit(given[0], labels).predict_proba(given[1])
    assert np.array_equal(theirs.argsort(), plain.argsort())
    extended = ecca(train, labels, test, as_moabb=True)
    theirs = SSVEP_eCCA(**settings).fit(given[0], labels).predict(given[1])
    assert np.array_equal(theirs, extended.argmax(1))


def frequencies():
    labels = np.arange(15) % 3
    patterns = 0.6 * rng.normal(size=(6, CHANNELS))
    x = noisy(np.array([waves(HERTZ[k], LENGTH) @ patterns for k in labels]))
    train, labels, test = x[:11], labels[:11], x[11:]
    require_moabb_agrees(train, labels, test)
    bank = f"{{filter-bank: {BANDS}}}"
    methods = {
        "cca": cca,
        "fbcca": lambda *given: over_bands(cca, *given),
        f"[{bank}, fbcca]": lambda *given: over_bands(cca, *given),
        "ecca": ecca,
        "trca": trca,
        f"[{bank}, trca]": lambda *given: over_bands(trca, *given),
        "tdca": tdca,
        "{tdca: {delays: 0, components: 2}}": lambda *given: tdca(*given, 0, 2),
        f"[{bank}, tdca]": lambda *given: over_bands(tdca, *given),
    }
    cases = [
        {"pipeline": name, "length": length, "scores": method(train, labels, test[:, :length])}
        for name, method in methods.items()
        for length in (LENGTH, SHORT)
    ]
    found = {"hertz": HERTZ, "labels": labels, "x": x.reshape(len(x), -1), "cases": cases}
    return found | band_by_band(train, labels, test)


def band_by_band(train, labels, test):
    narrow = [[8, 10], [13, 15]]
    bands = [[band(x, edges).mT for x in (train, test)] for edges in narrow]
    blocks = [np.concatenate(parts, axis=1) for parts in zip(*bands, strict=True)]
    covariances = [BlockCovariances(CHANNELS, estimator="oas").transform(x) for x in blocks]
    distances = MDM().fit(covariances[0], labels).transform(covariances[1])
    oas = Covariances("oas").transform
    two = labels < 2
    return {
        "mdm": -(distances**2),
        "tangent": np.hstack([TangentSpace().fit(oas(a)).transform(oas(b)) for a, b in bands]),
        "csp": np.hstack([CSP(2).fit(a[two], labels[two]).transform(b) for a, b in bands]),
    }


def codes():
    """pyntbci removes one mean from all epochs, and discern each epoch's own."""
    bits = rng.integers(0, 2, size=(4, 31))
    shown = np.tile(np.repeat(bits, 2, axis=1), 4)[:, :240]
    kernel = np.sin(np.arange(12) / 2) * np.hanning(12)
    response = lfilter(kernel, [1], np.diff(shown, prepend=0) > 0)
    labels = np.array([0, 1, 1, 0, 1, 2, 3])
    x = noisy(response[labels, :, None] * [3, -2, 1])
    peer = rCCA(np.repeat(bits, 2, axis=1), RATE, "refe", onset_event=True, encoding_length=0.1)
    scores = peer.fit(centred(x[:3]).mT, labels[:3]).decision_function(x[3:, :SHORT].mT)
    return {"bits": bits, "labels": labels[:3], "x": x.reshape(len(x), -1), "scores": scores}


def auto(sets):
    """The same numbers are also taken to have twice or four times the rate, which it reduces."""
    cases = []
    for kind, size, rate, start, length in [
        ("frequencies", 0, 120, 0, 96),
        ("frequencies", 2, 120, 0.15, 80),
        ("frequencies", 11, 120, 0.15, 80),
        ("frequencies", 11, 480, 0, 96),
        ("codes", 0, 120, 0, 200),
        ("codes", 3, 120, 0.1, 100),
        ("codes", 1, 240, 0, 200),
    ]:
        x, labels = (
            sets[kind]["x"].reshape(len(sets[kind]["x"]), -1, CHANNELS),
            sets[kind]["labels"],
        )
        given = (x[:size], labels[:size], x[-4:, :length], rate, start)
        case = {"name": f"{kind}, {size} trials at {rate} Hz", "size": size, "length": length}
        if kind == "codes":
            case["scores"] = auto_vep.codes(*given, sets[kind]["bits"], rate / 2)
        else:
            case |= {"hertz": HERTZ * rate / RATE, "phases": np.array([0, 0.3, -0.2])}
            case["scores"] = auto_vep.frequencies(*given, case["hertz"], case["phases"])
        cases.append(case | {"rate": rate, "start": start})
    return cases


found = {"frequencies": frequencies(), "codes": codes()}
save("flicker", found | {"auto-vep": auto(found)})
