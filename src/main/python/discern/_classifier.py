"""A built-in pipeline as a scikit-learn estimator."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from discern import _requests, _samples
from discern._engine import StudyError
from discern._models import Model

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError("discern.Classifier needs scikit-learn 1.6 or later.") from error


class PipelineError(StudyError, ValueError):
    """A refusal of the engine, as the kind of error that scikit-learn expects."""


class Classifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Fits a pipeline in the engine. X is (epoch, channel, time) or (epoch, feature).

    Args:
        pipeline: As in a study file: `[{"bin-means": 20}, "auto-erp"]`.
        sample_rate: In hertz, for steps that work with times or frequencies.
        start: The time of an epoch's first sample, in seconds from its event.
        channels: Their names, for steps that choose some. Default: their numbers from 1.
        stimuli: For methods of flicker, as in a study file, with the labels as classes:
            `{"frequencies": {"left": 13, "right": 17}}`, or `{"codes": {label: values}}`.
        seed: That of inner cross-validation, and of whatever else is drawn.

    Attributes:
        classes_: The labels, in the order of `decision_function`'s columns.
        model_: The fitted `Model`, which can be saved.
    """

    def __init__(
        self,
        pipeline: Any = "shrinkage-lda",
        sample_rate: float | None = None,
        *,
        start: float = 0.0,
        channels: Sequence[str] | None = None,
        stimuli: Mapping[str, Any] | None = None,
        seed: int = 0,
    ) -> None:
        self.pipeline = pipeline
        self.sample_rate = sample_rate
        self.start = start
        self.channels = channels
        self.stimuli = stimuli
        self.seed = seed

    def fit(self, X: Any, y: Any) -> "Classifier":
        x, y = validate_data(self, X, y, allow_nd=True, dtype=np.float64)
        check_classification_targets(y)
        classes, labels = np.unique(y, return_inverse=True)
        if len(classes) < 2:
            raise ValueError("y has only one class, and a classifier needs two.")
        if x.ndim > 3 or x.size == 0:
            raise ValueError(f"X must be (epoch, channel, time) or (epoch, feature): {x.shape}.")
        if self.channels is not None and len(self.channels) != x.shape[1]:
            raise ValueError(f"X has {x.shape[1]} channels, but {len(self.channels)} are named.")
        timing = (self.sample_rate, None, self.start) if x.ndim == 3 else (None, None, None)
        written = self.pipeline
        with tempfile.TemporaryDirectory(prefix="discern-") as scratch:
            file = Path(scratch, "fitted.model")
            try:
                _requests.call(
                    "model-fit",
                    pipeline=written if isinstance(written, str) else _samples.as_json(written),
                    samples=np.ascontiguousarray(np.atleast_3d(x)),
                    labels=labels.astype(np.int64),
                    classes=[str(label) for label in classes],
                    stimuli=None if self.stimuli is None else _samples.as_json(self.stimuli),
                    seed=int(self.seed),
                    path=str(file),
                    **_samples.options(self.channels, *timing),
                )
            except StudyError as refusal:
                raise PipelineError(str(refusal)) from None
            self.model_ = Model(file, "the model", python=False)
        self.classes_ = classes
        return self

    def decision_function(self, X: Any) -> Any:
        """Of two classes one score, above 0 for the second; of more, a column for each.

        An epoch that a step cuts into packets has their mean.
        """
        return self._decide(X)[0]

    def predict(self, X: Any) -> Any:
        chosen = self._decide(X)[1]
        return self.classes_[chosen]

    def _decide(self, X: Any) -> tuple[Any, Any]:
        """The scores, and the index of each epoch's class."""
        check_is_fitted(self)
        x = validate_data(self, X, reset=False, allow_nd=True, dtype=np.float64)
        if x.ndim > 3:
            raise ValueError(f"X has too many axes: {x.shape}.")
        try:
            rows = self.model_._score(np.atleast_3d(x))
        except StudyError as refusal:
            raise PipelineError(str(refusal)) from None
        binary = len(self.classes_) == 2
        columns = rows["score"] if binary else rows.filter(regex="^score_")
        scores = columns.groupby(rows["input_index"]).mean().to_numpy(float, copy=True)
        if "packet" not in rows:
            return scores, np.array([self.model_.classes.index(name) for name in rows["predicted"]])
        return scores, (scores > 0).astype(int) if binary else scores.argmax(axis=1)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.three_d_array = True
        return tags
