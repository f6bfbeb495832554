"""Metrics of tied scores from scikit-learn, for two classes and for three."""

from itertools import combinations

import numpy as np
from reference import save
from sklearn import metrics

rng = np.random.default_rng(1)
examples = []
for priors in [0.8, 0.2], [0.5, 0.3, 0.2]:
    y = rng.choice(len(priors), 60, p=priors)
    scores = np.round(rng.normal(size=(60, len(priors))) + np.eye(len(priors))[y])
    aucs = []
    for a, b in combinations(range(len(priors)), 2):
        pair = np.isin(y, [a, b])
        aucs.append(metrics.roc_auc_score(y[pair] == b, (scores[:, b] - scores[:, a])[pair]))
    predicted = scores.argmax(axis=1)
    expected = [
        metrics.accuracy_score(y, predicted),
        metrics.balanced_accuracy_score(y, predicted),
        metrics.cohen_kappa_score(y, predicted),
        np.mean(aucs),
        1 - metrics.recall_score(y, predicted, average=None)[1],
    ]
    stored = np.diff(scores) if len(priors) == 2 else scores
    examples.append({"labels": y, "scores": stored, "expected": expected})
save("metrics", {"examples": examples})
