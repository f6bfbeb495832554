"""How a worker turns an estimator's output into the engine's scores."""

import discern_factories
import discern_moabb
import numpy as np
import pytest
from discern_scores import features, is_pairwise, scores
from sklearn.ensemble import (
    BaggingClassifier,
    RandomForestClassifier,
    StackingClassifier,
    VotingClassifier,
)
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import FixedThresholdClassifier, GridSearchCV
from sklearn.multiclass import OneVsRestClassifier
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier, NearestCentroid
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC


def sample(seed, classes, distance=0.5):
    y = np.arange(120) % classes
    return np.random.default_rng(seed).normal(size=(120, 3)) + distance * y[:, None], y


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "model",
    [
        GaussianNB(),
        NearestCentroid(),
        KNeighborsClassifier(4),
        FixedThresholdClassifier(LogisticRegression(), threshold=0.2),
        FixedThresholdClassifier(LogisticRegression(), threshold=0.8),
    ],
)
def test_two_classes_keep_predicts_choice_and_the_auc(model, seed):
    model.fit(*sample(seed, 2))
    x, y = sample(seed + 10, 2)
    x[::2] *= 12  # Probabilities far below 1e-16, which differ from each other all the same.
    got, labels = scores(model, x, 2, False)
    assert (labels == model.predict(x)).all()
    own = (
        model.decision_function(x)
        if hasattr(model, "decision_function")
        else model.predict_proba(x)[:, 1]
    )
    assert roc_auc_score(y, got) == roc_auc_score(y, own)


@pytest.mark.parametrize(
    "model", [SVC(), SVC(decision_function_shape="ovo"), KNeighborsClassifier(4)]
)
def test_more_classes_keep_predicts_choice_even_in_a_tie(model):
    model.fit(*sample(0, 4, 0.1))
    x, _ = sample(1, 4)
    got, labels = scores(model, x, 4, getattr(model, "decision_function_shape", "") == "ovo")
    assert np.isfinite(got).all() and (labels == model.predict(x)).all()


def test_columns_follow_the_estimators_classes():
    class Reversed:
        classes_ = [2, 0, 1]

        def decision_function(self, x):
            return [[2, 0, 1]]

    assert scores(Reversed(), [0], 3, False)[0].tolist() == [[0, 1, 2]]


@pytest.mark.parametrize("stated", [["11", "13", "9"], [0, 1, 2]])
def test_columns_of_named_classes_come_sorted_as_text(stated):
    class Named:
        classes_ = stated

        def decision_function(self, x):
            return [[11, 13, 9]]

        def predict(self, x):
            return ["13"]

    assert scores(Named(), [0], 3, False, ["9", "11", "13"])[0].tolist() == [[9, 11, 13]]


@pytest.mark.parametrize("classes", [2, 3])
def test_an_estimator_may_change_x_in_place(classes):
    x, y = sample(0, classes)
    got = [
        scores(model.fit(20 + 10 * x, y), 20 + 10 * x, classes, False)[0]
        for copy in (True, False)
        for model in [make_pipeline(StandardScaler(copy=copy), LogisticRegression())]
    ]
    np.testing.assert_allclose(*got)


@pytest.mark.parametrize("classes", [3, 4])
@pytest.mark.parametrize(
    "around",
    [
        lambda svc: svc,
        lambda svc: make_pipeline(StandardScaler(), svc),
        lambda svc: GridSearchCV(SVC(), {"decision_function_shape": [svc.decision_function_shape]}),
        lambda svc: StackingClassifier([("nb", GaussianNB())], svc, cv=2),
        OneVsRestClassifier,
    ],
)
def test_one_against_one_scores_as_one_against_the_rest(around, classes):
    def scored(shape):
        model = around(SVC(decision_function_shape=shape))
        settings = discern_factories.settings_of(model)
        x, y = sample(0, classes)
        model.fit(x, y)
        inside = discern_factories.has_one_against_one(model, settings)
        pairwise = inside and is_pairwise(model, x, classes)
        return scores(model, sample(1, classes)[0], classes, pairwise)[0]

    np.testing.assert_allclose(scored("ovo"), scored("ovr"))


def test_only_a_model_that_passes_pairs_on_is_pairwise():
    x, y = sample(0, 3)
    svc = SVC(decision_function_shape="ovo")
    assert is_pairwise(BaggingClassifier(svc, 3, random_state=0).fit(x, y), x, 3)
    assert not is_pairwise(StackingClassifier([("svc", svc)], cv=2).fit(x, y), x, 3)


def test_a_probability_of_zero_does_not_outweigh_the_others():
    class Given:
        def predict_proba(self, p):
            return np.c_[1 - p, p]

    p = np.array([0, 1e-300, 1e-20, 1e-3, 0.01, 0.2, 0.5, 0.9, 0.99, 1 - 1e-12, 1])
    got = scores(Given(), p, 2, False)[0][:, 0]
    assert (np.diff(got) > 0).all()
    np.testing.assert_allclose(got[4:9], np.log(p[4:9] / (1 - p[4:9])), atol=1e-12)
    assert np.abs(got).max() < 1.1 * np.log(99)


def test_infinite_scores_keep_their_order():
    class Certain:
        def decision_function(self, x):
            return [[0, -np.inf], [0, 1], [-np.inf, 0]]

    got = scores(Certain(), [0, 0, 0], 2, False)[0][:, 0]
    assert np.isfinite(got).all() and got[0] < 0 < got[1] < got[2]


def test_methods_may_appear_with_the_fit():
    class Late:
        def fit(self, x, y):
            self.predict = len

    for model in Late(), StackingClassifier([("nb", GaussianNB())]):
        discern_factories.require_interface(model, False, fitted=False)
        model.fit(*sample(0, 2))
        discern_factories.require_interface(model, False, fitted=True)
    for model, fitted in (StandardScaler(), False), (make_pipeline(StandardScaler()), True):
        with pytest.raises(discern_factories.Unsuitable, match="End the pipeline with"):
            discern_factories.require_interface(model, False, fitted)


def ssvep(**attributes):
    return type("SSVEP_X", (), {"__module__": "moabb.pipelines.classification", **attributes})()


@pytest.mark.parametrize("classes", [["0", "1", "2"], ["1", "2", "3"], ["13", "17", "rest"]])
def test_codes_are_not_taken_for_frequencies(classes):
    for needy in ssvep(peaks_=None), ssvep(freq_map=None):
        with pytest.raises(ValueError, match="Name each class by its frequency"):
            discern_moabb.labels_for([needy], classes)
    assert discern_moabb.labels_for([ssvep()], classes) == classes
    assert discern_moabb.labels_for([GaussianNB()], classes) is None


@pytest.mark.parametrize("keys", [(0, 1), (7, 8.5), ("7", "8.50")])
def test_a_frequency_map_may_have_names_or_indices(keys):
    classifier = ssvep(freq_map=dict(zip(keys, (13, 17), strict=True)))
    discern_moabb.labels_for([classifier], ["7", "8.5"])
    assert classifier.freq_map == {"7": 13, "8.5": 17}


def test_a_prediction_must_be_a_class_index():
    class Signs:
        def predict(self, x):
            return [1, -1]

    with pytest.raises(ValueError, match="predict gave -1, not a class index"):
        scores(Signs(), [0, 0], 2, False)


@pytest.mark.parametrize(
    "output", [np.zeros((3, 2)), np.zeros((2, 2, 2, 2)), [[1], [np.inf]], [1j, 1]]
)
def test_a_step_must_give_finite_features_for_each_epoch(output):
    with pytest.raises(ValueError, match="transform gave"):
        features(output, 2)


def test_only_unset_seeds_are_set_and_no_two_alike():
    forests = [
        RandomForestClassifier(),
        RandomForestClassifier(),
        RandomForestClassifier(random_state=7),
    ]
    vote = VotingClassifier(list(zip("abc", forests, strict=True)))
    discern_factories.seed_unset(vote, discern_factories.settings_of(vote), 1)
    seeds = [forest.random_state for forest in forests]
    assert seeds[2] == 7 and None not in seeds and len(set(seeds)) == 3
