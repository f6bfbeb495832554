"""Paired tests, intervals and Holm's adjustment from SciPy and statsmodels."""

import numpy as np
from reference import save
from scipy import stats
from sklearn.metrics import roc_auc_score
from statsmodels.stats.contingency_tables import mcnemar
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import proportion_confint

rng = np.random.default_rng(1)


def differences(n, tied):
    values = rng.normal(0.4, 1, n)
    return np.round(values * 2) / 8 if tied else np.round(values, 6)


def t_test(d):
    result = stats.ttest_1samp(d, 0)
    return {
        "d": d,
        "expected": [d.mean(), stats.sem(d), *result.confidence_interval()],
        "p": result.pvalue,
    }


def sign_flip(d):
    result = stats.permutation_test(
        (d,), np.mean, permutation_type="samples", n_resamples=np.inf, vectorized=True
    )
    return {"d": d, "p": result.pvalue}


def corrected(folds, rounds):
    d = differences(folds * rounds, False)
    error = np.sqrt(d.var(ddof=1) * (1 / len(d) + 1 / (folds - 1)))
    interval = stats.t.interval(0.95, len(d) - 1, d.mean(), error)
    p = 2 * stats.t.sf(abs(d.mean()) / error, len(d) - 1)
    return {"d": d, "folds": folds, "expected": [d.mean(), error, *interval], "p": p}


def jackknifed_auc(n):
    y = np.arange(n) % 3 == 0
    scores = np.round(rng.normal(size=n) + y, 1)
    without = [roc_auc_score(np.delete(y, i), np.delete(scores, i)) for i in range(n)]
    return {"labels": y.astype(int), "scores": scores, "error": np.sqrt((n - 1) * np.var(without))}


family = np.round(rng.uniform(size=30) ** 4, 3)
save(
    "paired",
    {
        "t": [t_test(differences(n, False)) for n in (2, 5, 30, 400)],
        "sign_flip": [sign_flip(differences(n, tied)) for n in (2, 3, 9, 16) for tied in (0, 1)],
        "wilcoxon": [
            {"d": d, "p": stats.wilcoxon(d).pvalue}
            for d in (differences(n, tied) for n in (21, 50, 51, 109) for tied in (0, 1))
        ],
        "corrected": [corrected(5, 1), corrected(10, 3)],
        "mcnemar": [
            {"a": a, "b": b, "p": mcnemar([[0, a], [b, 0]]).pvalue}
            for a, b in [(0, 0), (0, 1), (7, 0), (4, 5), (12, 30), (400, 300)]
        ],
        "wilson": [
            {"right": k, "n": n, "interval": proportion_confint(k, n, method="wilson")}
            for k, n in [(20, 20), (0, 7)]
        ],
        "holm": {"p": family, "adjusted": multipletests(family, method="holm")[1]},
        "auc": jackknifed_auc(45),
    },
)
