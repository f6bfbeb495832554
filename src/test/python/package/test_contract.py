"""Every classifier of scikit-learn scores in a study as it does in a plain script."""

import inspect
from itertools import combinations

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.utils import all_estimators, get_tags

import discern

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]

# These take a matrix of labels, and refuse one label for each row.
MULTI_OUTPUT = {"ClassifierChain", "MultiOutputClassifier"}
ARGUMENTS = {
    "CategoricalNB": {"min_categories": 20},
    "RadiusNeighborsClassifier": {"radius": 2, "outlier_label": "most_frequent"},
    "SelfTrainingClassifier": {"estimator": LogisticRegression()},
}
REQUIRED = {
    "estimator": LogisticRegression(),
    "estimators": [("linear", LogisticRegression()), ("bayes", GaussianNB())],
}


def made(name, kind):
    parameters = inspect.signature(kind).parameters.values()
    required = {p.name: REQUIRED[p.name] for p in parameters if p.default is p.empty}
    model = clone(kind(**required | ARGUMENTS.get(name, {})))
    return model.set_params(**{k: 0 for k in model.get_params() if k.endswith("random_state")})


MODELS = {
    name: made(name, kind)
    for name, kind in all_estimators("classifier")
    if name not in MULTI_OUTPUT
} | {
    "in place": make_pipeline(StandardScaler(copy=False), LogisticRegression()),
    "one against one": SVC(decision_function_shape="ovo"),
}


def suits(model, classes):
    return classes == 2 or get_tags(model).classifier_tags.multi_class


@pytest.fixture(scope="module", params=[2, 3])
def run(request, tmp_path_factory):
    classes = request.param
    y = np.arange(120) % classes
    x = 6 + np.random.default_rng(classes).normal(size=(120, 4)) + 1.2 * np.eye(4)[y]
    models = {name: model for name, model in MODELS.items() if suits(model, classes)}
    study = {"protocol": {"type": "k-fold", "folds": 2}, "predictions": True}
    results = discern.run(study, tmp_path_factory.mktemp("all"), data=(x, y), pipelines=models)
    return x, y, models, results.scores, results.predictions


def own_scores(model, x):
    if isinstance(model, SVC):
        model.set_params(decision_function_shape="ovr")
    if hasattr(model, "decision_function"):
        return model.decision_function(x)
    if hasattr(model, "predict_proba"):
        p = model.predict_proba(x)
        return p[:, 1] if p.shape[1] == 2 else np.log(np.maximum(p, 5e-324))
    return model.predict(x) if len(model.classes_) == 2 else np.eye(3)[model.predict(x)]


def auc(y, scores):
    """With more than two classes, the mean over pairs for the difference of their scores."""
    if scores.ndim == 1:
        return roc_auc_score(y, scores)
    pairs = [(a, b, np.isin(y, (a, b))) for a, b in combinations(range(3), 2)]
    return np.mean([roc_auc_score(y[i] == b, scores[i, b] - scores[i, a]) for a, b, i in pairs])


@pytest.mark.parametrize("name", MODELS)
def test_a_classifier_scores_as_in_scikit_learn(run, name):
    x, y, models, scores, predictions = run
    rows = scores[scores["pipeline"] == name]
    assert rows["status"].tolist() == ["ok"] * 2 * (name in models), rows["message"].tolist()
    for row in rows.itertuples():
        fold = predictions.query("pipeline == @name and repetition == @row.repetition")
        test = fold["input_index"].to_numpy()
        train = np.setdiff1d(np.arange(len(y)), test)
        model = clone(models[name]).fit(x[train], y[train])
        predicted, own = model.predict(x[test]), own_scores(model, x[test])
        assert fold["predicted"].tolist() == predicted.tolist()
        assert row.accuracy == pytest.approx(np.mean(predicted == y[test]), abs=1e-12)
        assert row.auc == pytest.approx(auc(y[test], own), abs=1e-12)
        if own.ndim == 2:
            np.testing.assert_allclose(fold[["score_0", "score_1", "score_2"]], own, atol=1e-9)
