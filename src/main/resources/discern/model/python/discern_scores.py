"""An estimator's output in the engine's terms."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
LEAST = 5e-324
# What stands for an infinite score. Sums and differences of these are still finite.
HUGE = 1e300
# The log-odds of 0.99, beyond which a probability adds hardly any more evidence.
SURE = float(np.log(99))


def features(output: Any, epochs: int) -> Array:
    """A step's output, with all channels of one time point adjacent."""
    dense = np.asarray(output.toarray() if hasattr(output, "toarray") else output)
    if np.iscomplexobj(dense):
        raise ValueError("transform gave complex numbers")
    if not 1 <= dense.ndim <= 3 or len(dense) != epochs or dense.size == 0:
        raise ValueError(
            f"transform gave the shape {dense.shape}, not ({epochs}, features)"
            f" or ({epochs}, channels, times)"
        )
    dense = dense.astype(float, copy=False)
    if not np.isfinite(dense).all():
        raise ValueError("transform gave a value that is not finite")
    return dense.transpose(0, 2, 1) if dense.ndim == 3 else dense.reshape(epochs, 1, -1)


def scores(
    model: Any, x: Any, classes: int, pairwise: bool, names: Sequence[str] | None = None
) -> tuple[Array, NDArray[np.intp]]:
    """The scores and the predicted classes, which may contradict each other.

    The scores have one column for two classes, higher for the second; otherwise a column per class.

    Args:
        pairwise: Whether decision_function has a column per pair of classes.
        names: The labels that the model was given for the classes, unless those were indices.
    """
    given: list[Any] = list(names or range(classes))
    if hasattr(model, "decision_function"):
        values = _columns(model, "decision_function", x, given, pairwise).clip(-HUGE, HUGE)
        if classes == 2 and values.shape[1] == 2:
            values = values[:, 1:] - values[:, :1]
    elif hasattr(model, "predict_proba"):
        values = _from_probabilities(_columns(model, "predict_proba", x, given), classes)
    else:
        votes = np.array([[-1.0], [1.0]]) if classes == 2 else np.eye(classes)
        labels = _labels(model, x, given)
        return votes[labels], labels
    if hasattr(model, "predict"):
        return values, _labels(model, x, given)
    return values, (values[:, 0] > 0).astype(np.intp) if classes == 2 else values.argmax(axis=1)


def is_pairwise(model: Any, x: Any, classes: int) -> bool:
    """Whether a model with a one-against-one SVC inside passes on that SVC's decision_function.

    A pipeline does, and a stack does not. Three classes have three pairs, so there the shape cannot
    tell, and the reading counts that agrees better with predict.
    """
    if classes == 2 or not hasattr(model, "decision_function"):
        return False
    values = np.asarray(_call(model, "decision_function", x))
    if values.shape != (len(x), classes * (classes - 1) // 2):
        return False
    if classes > 3:
        return True
    labels = _call(model, "predict", x)
    as_pairs, as_classes = (
        (reading.argmax(axis=1) == labels).sum() for reading in (_by_class(values, 3), values)
    )
    return bool(as_pairs > as_classes)


def _by_class(pairs: Array, classes: int) -> Array:
    """Each class's wins, with its margins to break ties: an SVC's scores with the shape `ovr`."""
    wins, margins = np.zeros((2, len(pairs), classes))
    for margin, (first, second) in zip(pairs.T, combinations(range(classes), 2), strict=True):
        wins[:, first] += margin >= 0
        wins[:, second] += margin < 0
        margins[:, first] += margin
        margins[:, second] -= margin
    by_class: Array = wins + margins / (3 * (np.abs(margins) + 1))
    return by_class


def _call(model: Any, method: str, x: Any) -> Any:
    """Each method gets its own copy, since an estimator may change X in place."""
    return _plain(getattr(model, method)(x.copy(order="K") if hasattr(x, "flags") else x.copy()))


def _columns(model: Any, method: str, x: Any, given: list[Any], pairwise: bool = False) -> Array:
    classes = len(given)
    values = np.array(_call(model, method, x), dtype=float)
    if pairwise:
        values = _by_class(values, classes)
    shapes = [(len(x), classes)] + ([(len(x),), (len(x), 1)] if classes == 2 else [])
    if values.shape not in shapes:
        raise ValueError(f"{method} gave the shape {values.shape}, not {shapes[0]}")
    values = values.reshape(len(x), -1)
    # Some of MOABB's classifiers number their sorted labels in classes_.
    stated = getattr(model, "classes_", None)
    order = list(stated) if stated is not None and set(stated) == set(given) else sorted(given)
    if order == given:
        return values
    if values.shape[1] == 1:
        return 1 - values if method == "predict_proba" else -values
    return values[:, [order.index(label) for label in given]]


def _plain(output: Any) -> Any:
    """PyTorch will not hand NumPy a tensor that records gradients."""
    return output.detach().cpu().numpy() if hasattr(output, "detach") else output


def _from_probabilities(p: Array, classes: int) -> Array:
    """Logarithms, which keep the order of probabilities too small to survive a subtraction."""
    if (p < 0).any() or (p > 1 + 1e-6).any():
        return p[:, 1:] - p[:, :1] if p.shape[1] == classes == 2 else p
    if classes > 2:
        return np.log(np.maximum(p, LEAST))
    second = p[:, -1:]
    odds = np.log(np.maximum(second, LEAST)) - np.log(np.maximum(1 - second, LEAST))
    # A speller averages scores, and a probability of 0 would outweigh all of a code's other
    # flashes. So scores level off, but still rise, which keeps the AUC.
    excess = np.maximum(np.abs(odds) - SURE, 0)
    bounded: Array = odds.clip(-SURE, SURE) + np.sign(odds) * np.log1p(excess) / 16
    return bounded


def _labels(model: Any, x: Any, given: list[Any]) -> NDArray[np.intp]:
    labels = np.asarray(_call(model, "predict", x))
    if labels.shape not in ((len(x),), (len(x), 1)):
        raise ValueError(f"predict gave the shape {labels.shape}, not {(len(x),)}")
    index = {label: k for k, label in enumerate(given)}
    try:
        return np.array([index[label] for label in labels.ravel().tolist()], np.intp)
    except KeyError as odd:
        wanted = f"a class index from 0 to {len(given) - 1}" if 0 in index else f"one of {given}"
        raise ValueError(f"predict gave {odd}, not {wanted}") from None
