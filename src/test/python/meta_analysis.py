"""Differences over data sets, combined by MOABB, SciPy and statsmodels, for CombinationTest."""

import numpy as np
import pandas as pd
from moabb.analysis import meta_analysis as moabb
from reference import save
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

random = np.random.default_rng(16)


def by_moabb(datasets):
    """Twice the smaller of its one-sided p-values, and its effect size."""
    rows = [
        {"dataset": str(d), "subject": s, "pipeline": pipeline, "score": score}
        for d, differences in enumerate(datasets)
        for s, difference in enumerate(differences)
        for pipeline, score in (("a", difference), ("b", 0.0))
    ]
    each = moabb.compute_dataset_statistics(pd.DataFrame(rows))
    p, effect = moabb.find_significant_differences(each)
    own = each[(each.pipe1 == "a") & (each.pipe2 == "b") & np.isfinite(each.smd)]
    if len(own) < len(datasets):
        # MOABB gives a single subject an infinite effect, which is left out here.
        return 2 * min(p.a.b, p.b.a), moabb.combine_effects(own.smd, own.nsub)
    return 2 * min(p.a.b, p.b.a), effect.loc["a", "b"]


def one_sided(differences, side):
    n = len(differences)
    if n > 20:
        return stats.wilcoxon(differences, alternative=side).pvalue
    flips = stats.permutation_test(
        (differences,), np.sum, permutation_type="samples", n_resamples=np.inf, alternative=side
    )
    return min(flips.pvalue, 1 - 2.0**-n)


def by_scipy(datasets):
    weights = np.sqrt([len(own) for own in datasets])
    return 2 * min(
        stats.combine_pvalues([one_sided(own, side) for own in datasets], "stouffer", weights)[1]
        for side in ("greater", "less")
    )


def by_statsmodels(datasets):
    counts = np.array([len(own) for own in datasets])
    squares = np.array([len(own) * np.var(own) for own in datasets])
    pooled = squares.sum() / (counts - 1).sum()
    variances = (squares + 4 * pooled) / (counts - 1 + 4) / counts
    means = np.array([np.mean(own) for own in datasets])
    fit = combine_effects(means, variances, "iterated", use_t=True)
    low, high = fit.conf_int(use_t=True)[1]
    return {"mean": fit.mean_effect_re, "low": low, "high": high}


def case(name, counts, means, spread=0.03):
    datasets = [random.normal(m, spread, n) for n, m in zip(counts, means, strict=True)]
    p, effect = by_moabb(datasets)
    if any(13 < n <= 20 for n in counts):
        # There MOABB draws its signs at random, or ranks.
        p = by_scipy(datasets)
    return {
        "name": name,
        "datasets": [{"differences": own} for own in datasets],
        "p": min(1, p),
        "effect": effect,
        **by_statsmodels(datasets),
    }


save(
    "meta_analysis",
    {
        "cases": [
            case("alike", [6, 9, 12], [0.02, 0.02, 0.02]),
            case("the second is better", [5, 8, 25], [-0.02, -0.01, -0.02]),
            case("they disagree", [4, 10, 7, 30], [-0.03, 0.04, 0.0, 0.02]),
            case("every subject of one disagrees", [3, 13], [-0.2, 0.05]),
            case("nothing", [7, 7, 7, 7, 7], [0, 0, 0, 0, 0]),
            case("single subjects", [3, 1, 1, 8, 21], [0.05, 0.1, -0.01, 0.03, 0.04]),
            case("many subjects", [60, 40], [0.02, 0.01]),
            case("fourteen to twenty", [15, 17, 5], [0.01, -0.005, 0.02]),
        ]
    },
)
