"""Westfall and Young's step-down p-values, exact tests against chance, and multiclass AUCs."""

from itertools import product

import numpy as np
from reference import save
from scipy import special, stats
from sklearn.metrics import roc_auc_score

rng = np.random.default_rng(1)


def family(units):
    """Eight correlated tests, from no effect to a large one."""
    noise = rng.normal(size=(units, 1)) + 0.7 * rng.normal(size=(units, 8))
    return np.round(noise - noise.mean(axis=0) + np.linspace(0, 5, 8) / np.sqrt(units), 6)


def sizes_of_t(values):
    return np.abs(stats.ttest_1samp(values, 0, axis=-2).statistic)


def step_down(values, resampled):
    observed, null = sizes_of_t(values), sizes_of_t(resampled)
    adjusted, left, highest = np.empty(len(observed)), list(np.argsort(-observed)), 0
    while left:
        highest = max(highest, np.mean(null[:, left].max(axis=1) >= observed[left[0]] - 1e-9))
        adjusted[left.pop(0)] = highest
    return adjusted


def adjusted(test, units):
    values = family(units)
    tested = values
    if test == "sign-flip":
        resampled = np.array(list(product([1, -1], repeat=units)))[:, :, None] * values
    elif test == "wilcoxon":
        tested = np.sign(values) * stats.rankdata(np.abs(values), axis=0)
        resampled = rng.choice([1, -1], (100_000, units, 1)) * tested
    else:
        resampled = stats.ortho_group.rvs(units, size=100_000, random_state=rng) @ values
    return {"test": test, "values": values.T, "expected": step_down(tested, resampled)}


def blind_tail(right, counts):
    """The most that a rule which guesses with fixed odds can make of so many right answers."""
    first, second = counts
    some = np.arange(second + 1)
    return max(
        np.sum(stats.binom.pmf(some, second, q) * stats.binom.sf(right - some - 1, first, 1 - q))
        for q in np.linspace(0.0005, 0.5, 1000)
    )


def aucs(classes):
    y = rng.choice(classes, 80, p=np.arange(1, classes + 1) / sum(range(classes + 1)))
    scores = np.round(rng.normal(size=(80, classes)) + np.eye(classes)[y], 6)
    votes = rng.multinomial(5, special.softmax(scores, axis=1)) / 5
    return [
        {
            "labels": y,
            "scores": stored,
            "expected": [roc_auc_score(y, p, multi_class=kind) for kind in ("ovo", "ovr")],
        }
        for stored, p in [
            (scores, special.softmax(scores, axis=1)),
            (np.log(np.maximum(votes, 1e-300)), votes),
        ]
    ]


families = [adjusted(*own) for own in [("sign-flip", 9), ("wilcoxon", 25), ("paired-t", 10)]]
accuracies = [
    {"counts": counts, "right": right, "p": blind_tail(right, counts)}
    for counts, right in [([20, 20], 27), ([50, 50], 62), ([60, 40], 66), ([160, 40], 163)]
]
ranks = stats.mannwhitneyu(np.arange(12) * 2 + 12.5, np.arange(30), alternative="greater")
save(
    "answers",
    {
        "families": families,
        "accuracies": accuracies,
        "ranks": {"counts": [30, 12], "auc": ranks.statistic / 360, "p": ranks.pvalue},
        "aucs": aucs(3) + aucs(4),
    },
)
