"""From what a study names to a new, seeded estimator."""

from __future__ import annotations

import base64
import contextlib
import copy
import difflib
import importlib
import inspect
import pickle
import pickletools
import sys
import zlib
from collections.abc import Callable
from typing import Any

# From parameters and the number of classes to an estimator.
Make = Callable[[Any, int], Any]

SCORERS = ("decision_function", "predict_proba", "predict")


class Unsuitable(Exception):
    """The study names something that cannot be used. The message is for the user."""


def load(target: dict[str, Any]) -> tuple[Make, list[str], list[str]]:
    """What makes estimators, the modules that it imports late, and the names that it starts from.

    A pipeline file of MOABB's has no such names, since they come as its parameters.
    """
    if target["kind"] == "moabb":
        return _from_moabb, [], []
    if target["kind"] == "pickle":
        return _from_pickle(base64.b64decode(target["code"]))
    return _from_name(target["module"], target["name"]), [], [target["module"], target["name"]]


def _from_name(module: str, name: str) -> Make:
    found = _find(module, name)
    if hasattr(found, "fit") and not isinstance(found, type):
        return lambda parameters, _: _with(_unfitted(found), parameters)
    if not callable(found):
        raise Unsuitable(f"'{name}' is neither a function, a class nor an estimator.")
    if isinstance(found, type) and found.__module__.startswith("sklearn."):
        return lambda parameters, _: found(**parameters)
    return lambda parameters, _: _unshared(found(**parameters))


def _find(module: str, name: str) -> Any:
    found: Any = importlib.import_module(module)
    for part in name.split("."):
        if not hasattr(found, part):
            near = difflib.get_close_matches(part, dir(found), 1)
            raise Unsuitable(
                f"there is no '{name}'." + "".join(f" Did you mean '{n}'?" for n in near)
            )
        found = getattr(found, part)
    return found


def _from_pickle(code: bytes) -> tuple[Make, list[str], list[str]]:
    """`discern.run` wraps the estimator's pickle in one that says where its modules are."""
    estimator, imports = pickle.loads(code), []
    if isinstance(estimator, dict):
        # They come last: a project that has been copied must not run the original's modules.
        sys.path += [folder for folder in estimator["path"] if folder not in sys.path]
        code, imports = estimator["estimator"], estimator["imports"]
        estimator = pickle.loads(code)
    names = [value for _, value, _ in pickletools.genops(code) if isinstance(value, str)]
    return lambda parameters, _: _with(_unfitted(estimator), parameters), imports, names


def _unfitted(estimator: Any) -> Any:
    """A copy, which as in scikit-learn's cross-validation has forgotten any earlier fit."""
    base = sys.modules.get("sklearn.base")
    if base is not None and hasattr(estimator, "get_params"):
        with contextlib.suppress(TypeError, RuntimeError, AttributeError):
            return base.clone(estimator)
    return copy.deepcopy(estimator)


def _unshared(estimator: Any) -> Any:
    """A factory may hand out the same object twice, and one fit must not overwrite another."""
    try:
        return copy.deepcopy(estimator)
    except Exception:
        return estimator


def _with(estimator: Any, parameters: dict[str, Any]) -> Any:
    if parameters:
        estimator.set_params(**parameters)
    return estimator


def _from_moabb(file: dict[str, Any], classes: int) -> Any:
    from sklearn.pipeline import make_pipeline

    pipeline = make_pipeline(*map(_component, file["pipeline"]))
    if not file.get("param_grid"):
        return pipeline
    from sklearn.model_selection import GridSearchCV, StratifiedKFold

    # MOABB searches so, by its paradigms' scores.
    return GridSearchCV(
        pipeline,
        file["param_grid"],
        cv=StratifiedKFold(3, shuffle=True),
        scoring="roc_auc" if classes == 2 else "accuracy",
    )


def _component(entry: dict[str, Any]) -> Any:
    parameters = dict(entry.get("parameters") or {})
    if isinstance(parameters.get("optimizer"), list):
        parameters["optimizer"] = _component(parameters["optimizer"][-1])
    if isinstance(parameters.get("callbacks"), list):
        parameters["callbacks"] = [_component(callback) for callback in parameters["callbacks"]]
    return _find(entry["from"], entry["name"])(**parameters)


def parameters_from(value: Any) -> Any:
    """JSON has only text for keys, so a mapping comes as pairs: class weights need numbers."""
    if isinstance(value, dict):
        return {key: parameters_from(item) for key, item in value["pairs"]}
    return [parameters_from(item) for item in value] if isinstance(value, list) else value


def require_interface(estimator: Any, step: bool, fitted: bool) -> None:
    """Methods may appear with the fit, so before it only what is plainly unsuitable is refused."""
    kind = type(estimator).__name__
    if not hasattr(estimator, "fit"):
        raise Unsuitable(f"it gives a {kind}, which has no fit.")
    wanted, other = (("transform",), SCORERS) if step else (SCORERS, ("transform",))
    if _has_any(estimator, wanted):
        return
    if not fitted and (_has_any(type(estimator), wanted) or not _has_any(estimator, other)):
        return
    raise Unsuitable(
        f"a {kind} has no transform, so it cannot be a step. Put it last."
        if step
        else f"a {kind} has no decision_function, predict_proba or predict."
        " End the pipeline with a classifier."
    )


def _has_any(owner: Any, methods: tuple[str, ...]) -> bool:
    return any(hasattr(owner, name) for name in methods)


def settings_of(estimator: Any) -> dict[str, Any]:
    """The parameters of an estimator and of those within it."""
    with contextlib.suppress(AttributeError, TypeError):
        return dict(estimator.get_params(deep=True))
    return {}


def seed_unset(estimator: Any, settings: dict[str, Any], seed: int) -> None:
    """Each nested estimator gets a seed of its own, or two alike in an ensemble would be one."""
    if getattr(estimator, "random_state", 0) is None:
        with contextlib.suppress(AttributeError):
            estimator.random_state = seed
    for key, value in settings.items():
        owner, _, name = key.rpartition("__")
        if name == "random_state" and value is None and owner in settings:
            with contextlib.suppress(AttributeError):
                settings[owner].random_state = zlib.crc32(key.encode(), seed)


def stimuli_of(request: dict[str, Any]) -> dict[str, Any] | None:
    """What each class was shown, with the times of the samples; None if the data do not say."""
    import numpy as np

    if "stimuli" not in request:
        return None
    given, classes = request["stimuli"], request["classes"]
    stimuli = {"classes": classes, "sample_rate": request["rate"], "start": request["start"]}
    if "codes" in given:
        codes = np.array(given["codes"], dtype=float).reshape(len(classes), -1)
        return stimuli | {"codes": codes, "rate": given["rate"]}
    hertz = np.array(given["frequencies"], dtype=float)
    frequencies = np.where(hertz > 0, hertz, np.nan)
    return stimuli | {"frequencies": frequencies, "phases": np.array(given["phases"], dtype=float)}


def offer_stimuli(parts: list[Any], stimuli: dict[str, Any] | None) -> dict[str, Any]:
    """Fills each part's attribute `stimuli` that is None.

    Returns the argument for the first part's `fit`, if that has a parameter of this name.
    """
    if stimuli is None:
        return {}
    for part in parts:
        if getattr(part, "stimuli", 0) is None:
            part.stimuli = stimuli
    with contextlib.suppress(TypeError, ValueError):
        if "stimuli" in inspect.signature(parts[0].fit).parameters:
            return {"stimuli": stimuli}
    return {}


def has_one_against_one(estimator: Any, settings: dict[str, Any]) -> bool:
    """Whether an SVC in a fitted estimator scores pairs of classes, also by a search's choice."""
    chosen = getattr(estimator, "best_estimator_", None)
    return any(
        key.endswith("decision_function_shape") and value == "ovo"
        for key, value in [*settings.items(), *settings_of(chosen).items()]
    )
