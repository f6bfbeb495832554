"""An estimator for a Methods section: its classes, and the settings that are not defaults."""

from __future__ import annotations

import contextlib
import inspect
from typing import Any

DEEPEST = 12
MOST_ITEMS = 30
LONGEST_TEXT = 80


def describe(estimator: Any, target: dict[str, Any], parameters: Any) -> tuple[str, set[str]]:
    """The words, and the top-level modules that the classes and functions in them come from.

    `estimator` is None if the factory failed to make one.
    """
    try:
        return _describe(estimator, target, parameters)
    except Exception:
        # Settings that cannot be read are no reason to refuse a study.
        return type(estimator).__name__, set()


def _describe(estimator: Any, target: dict[str, Any], parameters: Any) -> tuple[str, set[str]]:
    writer = _Writer()
    if target["kind"] == "moabb":
        if estimator is None:
            return ", then ".join(step["name"] for step in parameters["pipeline"]), set()
        return writer.moabb(estimator, parameters.get("param_grid")), writer.modules
    arguments = [f"{name}={writer.value(value)}" for name, value in parameters.items()]
    call = f"{target['name'] or 'an estimator'}({', '.join(arguments)})"
    if estimator is None:
        return call, writer.modules
    text = writer.steps(estimator)
    # The factory's arguments need not show in the settings of what it makes.
    if all(argument in text for argument in arguments):
        return text, writer.modules
    if target["name"] not in ("", type(estimator).__name__):
        return f"{text} made by {call}", writer.modules
    return (text if hasattr(estimator, "get_params") else call), writer.modules


class _Writer:
    def __init__(self) -> None:
        self.modules: set[str] = set()

    def moabb(self, estimator: Any, grid: Any) -> str:
        if not grid:
            return self.steps(estimator)
        return (
            f"{self.steps(estimator.estimator)} (with {self.value(grid)} searched by stratified"
            " 3-fold cross-validation within each training set, for the best AUC of two classes or"
            " the best accuracy of more)"
        )

    def steps(self, estimator: Any) -> str:
        if not _is_pipeline(estimator):
            return self.instance(estimator, 0)
        return ", then ".join(self._steps(estimator, 0))

    def _steps(self, pipeline: Any, depth: int) -> list[str]:
        self._note(type(pipeline))
        steps = [step for _, step in pipeline.steps if not isinstance(step, str | None)]
        return [self.value(step, depth + 1) for step in steps]

    def value(self, value: Any, depth: int = 0) -> str:
        if depth > DEEPEST:
            return "..."
        if isinstance(value, str):
            return repr(value[:LONGEST_TEXT] + "..." * (len(value) > LONGEST_TEXT))
        if isinstance(value, float):
            return f"{value:.6g}"
        if value is None or isinstance(value, bool | int | complex | range | slice):
            return repr(value)
        if isinstance(value, dict):
            pairs = [f"{self.value(k)}: {self.value(v, depth + 1)}" for k, v in value.items()]
            return "{" + _listed(pairs) + "}"
        if isinstance(value, list | tuple | set | frozenset):
            items = [self.value(item, depth + 1) for item in value]
            text = _listed(sorted(items) if isinstance(value, set | frozenset) else items)
            return f"({text})" if isinstance(value, tuple) else f"[{text}]"
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            if value.size > MOST_ITEMS:
                return f"an array of shape {value.shape}"
            return self.value(value.tolist(), depth + 1)
        if callable(value) and isinstance(getattr(value, "__name__", None), str):
            self._note(value)
            return "an unnamed function" if value.__name__ == "<lambda>" else str(value.__name__)
        if _is_pipeline(value):
            return f"Pipeline({', '.join(self._steps(value, depth))})"
        return self.instance(value, depth)

    def instance(self, value: Any, depth: int) -> str:
        self._note(type(value))
        defaults = _defaults(type(value))
        settings = []
        for name, own in _settings(value, defaults).items():
            # A default's libraries are not the estimator's, so another writer compares.
            if _Writer().value(own, depth + 1) != _Writer().value(defaults.get(name), depth + 1):
                settings.append(f"{name}={self.value(own, depth + 1)}")
        return f"{type(value).__name__}({', '.join(settings)})"

    def _note(self, definition: Any) -> None:
        for one in getattr(definition, "__mro__", [definition]):
            self.modules.add(str(getattr(one, "__module__", "")).partition(".")[0])


def _is_pipeline(value: Any) -> bool:
    return type(value).__name__ == "Pipeline" and hasattr(value, "steps")


def _listed(items: list[str]) -> str:
    more = [f"and {len(items) - MOST_ITEMS} more"] * (len(items) > MOST_ITEMS)
    return ", ".join(items[:MOST_ITEMS] + more)


def _defaults(kind: type) -> dict[str, Any]:
    """The constructor's parameters. One without a default has None."""
    with contextlib.suppress(TypeError, ValueError):
        return {
            name: None if one.default is one.empty else one.default
            for name, one in inspect.signature(kind).parameters.items()
            if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
        }
    return {}


def _settings(value: Any, defaults: dict[str, Any]) -> dict[str, Any]:
    """Those of `get_params`, or else the attributes named as the constructor's arguments."""
    with contextlib.suppress(Exception):
        return dict(value.get_params(deep=False))
    with contextlib.suppress(Exception):
        return {name: getattr(value, name) for name in defaults if hasattr(value, name)}
    return {}
