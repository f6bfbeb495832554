"""A speller's accuracy and bit rate by NumPy, on made flashes that scikit-learn scores."""

import numpy as np
import pandas as pd
from reference import save
from scipy import stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

SETS = [[1, 2, 3], [4, 5]]


def outcomes(flashes, sets):
    """Whether each tested selection is right after each round.

    `flashes` has the columns selection, code, target, kept, and score, which is NaN unless tested.
    """
    for name, own in flashes.groupby("selection", sort=False):
        if not own.target.any() or not own.kept.any() or own.score[own.kept].isna().any():
            continue
        scores = {code: own.score[own.code == code].to_numpy() for codes in sets for code in codes}
        targets = set(own.code[own.target])
        for rounds in range(1, min(map(len, scores.values())) + 1):
            known = {code: each[:rounds][~np.isnan(each[:rounds])] for code, each in scores.items()}
            means = {code: each.mean() if len(each) else -np.inf for code, each in known.items()}
            right = all(
                means[target] > max(means[code] for code in codes if code != target)
                for codes in sets
                for target in targets.intersection(codes)
            )
            yield name, rounds, right


def bits(choices, accuracy):
    """Wolpaw's bits, as the entropy of the target less that which is left after a selection."""
    left = [accuracy] + [(1 - accuracy) / (choices - 1)] * (choices - 1)
    return np.log2(choices) - stats.entropy(left, base=2) if accuracy > 1 / choices else 0.0


def table(fits, sets, flash, pause):
    """The rows of one subject, size and pipeline, from the flashes as each fit scored them."""
    all_fits = [row for flashes in fits for row in outcomes(flashes, sets)]
    rows = pd.DataFrame(all_fits, columns=["selection", "rounds", "right"])
    for rounds, own in rows.groupby("rounds"):
        shares = own.groupby("selection").right.mean()
        n, p, z = len(shares), shares.mean(), stats.norm.ppf(0.975)
        low, high = np.sort(np.roots([1 + z * z / n, -2 * p - z * z / n, p * p]))
        seconds = rounds * sum(map(len, sets)) * flash + pause
        yield {
            "rounds": rounds,
            "selections": n,
            "accuracy": p,
            "ci_low": low,
            "ci_high": high,
            "bits_per_minute": 60 * bits(int(np.prod([len(s) for s in sets])), p) / seconds,
        }


def made(random):
    """Selections of three to five rounds; some are idle, and some flashes have an artefact."""
    rows = []
    for selection in range(14):
        targets = [] if selection % 5 == 3 else [random.choice(codes) for codes in SETS]
        for _ in range(random.integers(3, 6)):
            for code in random.permutation(5) + 1:
                a, b = random.normal(size=2) + np.array([1.3, -0.6]) * (code in targets)
                a += 50 * (random.random() < 0.08)
                rows.append([selection, code, int(code in targets), round(a, 2), round(b, 2)])
    return pd.DataFrame(rows, columns=["selection", "code", "y", "a", "b"])


def scored(flashes, training, tested):
    """The flashes with the scores of LDA on those of their epochs that are tested."""
    kept = flashes.a.abs() <= 20
    rows = flashes[kept].iloc[tested]
    rule = LinearDiscriminantAnalysis().fit(training[["a", "b"]], training.y)
    score = pd.Series(rule.decision_function(rows[["a", "b"]]), rows.index)
    return flashes.assign(target=flashes.y == 1, kept=kept, score=score)


def main():
    random = np.random.default_rng(16)
    subjects = {name: made(random) for name in "123"}
    epochs = {name: own[own.a.abs() <= 20] for name, own in subjects.items()}
    cases = {"first": [], "folds": [], "others": []}

    def add(case, subject, size, splits):
        fits = [scored(subjects[subject], training, tested) for training, tested in splits]
        keys = {"subject": subject, "train_size": size}
        cases[case] += [keys | row for row in table(fits, SETS, 0.25, 3)]

    for subject, own in epochs.items():
        rows = np.arange(len(own))
        for size in 12, 90:
            add("first", subject, size, [(own[:size], rows[size:])])
        fold = rows * 3 // len(rows)
        folds = [(own[fold != k], rows[fold == k]) for k in range(3)]
        add("folds", subject, 2 * len(rows) // 3, folds)
        others = pd.concat([each for name, each in epochs.items() if name != subject])
        add("others", subject, len(others), [(others, rows)])
    files = {name: own.to_csv(index=False) for name, own in subjects.items()}
    save("spellers", {"files": files} | cases)


if __name__ == "__main__":
    main()
