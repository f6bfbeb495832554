"""Fits and applies the user's estimators for the engine, one request at a time."""

from __future__ import annotations

import base64
import importlib
import os
import random
import sys
import traceback
from collections import OrderedDict
from typing import Any, NamedTuple

import discern_factories as factories
from discern_sources import Scope
from discern_wire import Line

Message = dict[str, Any]
Reply = tuple[Message, Any]

# The engine fits a model again if it turns out to need one that has been forgotten.
ROWS_KEPT = 2
MODELS_KEPT_PER_ROW = 128
LONGEST_REASON = 500


class Model(NamedTuple):
    estimator: Any
    scope: Scope
    request: Message
    pairwise: bool
    needs_epochs: bool


class Worker:
    def __init__(self) -> None:
        self._scopes: dict[tuple[str, ...], Scope] = {}
        self._factories: dict[str, tuple[Scope, Any, list[str]]] = {}
        self._models: OrderedDict[int, OrderedDict[int, Model]] = OrderedDict()
        self._known = (-1, -1)

    def load(self, request: Message, _: None) -> Reply:
        """Imports a factory. The reply has the name under which a file was imported."""
        importlib.import_module("discern_scores")
        target = request["target"]
        scope = self._scopes.setdefault(tuple(target["folders"]), Scope(target["folders"]))
        scope.activate()
        scope.add(request["sources"])
        if target["kind"] == "file":
            target["module"] = scope.name_for(target["path"], base64.b64decode(target["code"]))
        _seed(0)
        self._factories[request["factory"]] = (scope, *factories.load(target))
        return {}, None

    def describe(self, request: Message, _: None) -> Reply:
        """Checks what a factory makes, and replies with the code that it depends on, if new."""
        scope, make, imports = self._factories[request["factory"]]
        scope.activate()
        try:
            estimator = make(factories.parameters_from(request["parameters"]), 2)
        except (TypeError, ImportError, SyntaxError, factories.Unsuitable):
            raise
        except Exception:
            pass  # Each row will fail, and say why.
        else:
            factories.require_interface(estimator, request["step"])
        scope.gather(imports)
        state = (len(scope.sources), len(sys.modules))
        if request["first"] or state != self._known:
            self._known = state
            return {"sources": scope.encoded(), "versions": scope.versions()}, None
        return {}, None

    def fit(self, request: Message, x: Any) -> Reply:
        import discern_scores
        import numpy as np

        scope, make, _ = self._factories[request["factory"]]
        scope.activate()
        classes, seed = len(request["classes"]), request["seed"]
        y = np.array(request.pop("labels"), dtype=np.int64)
        _seed(seed)
        estimator = make(factories.parameters_from(request["parameters"]), classes)
        settings = factories.settings_of(estimator)
        factories.seed_unset(estimator, settings, seed)
        pairwise = classes > 2 and any(
            key.endswith("decision_function_shape") and value == "ovo"
            for key, value in settings.items()
        )
        model = Model(
            estimator, scope, request, pairwise, factories.needs_epochs(estimator, settings)
        )
        x = _as_input(model, x, y)
        output = None
        if request["parts"]:
            ends = np.cumsum(request["parts"])
            own, *sources = [(x[a:b], y[a:b]) for a, b in zip([0, *ends], ends, strict=False)]
            estimator.fit(*own, sources=sources)
        elif not request["step"]:
            estimator.fit(x, y)
        elif hasattr(estimator, "fit_transform"):
            output = discern_scores.features(estimator.fit_transform(x, y), len(y))
        else:
            estimator.fit(x, y)
            output = discern_scores.features(estimator.transform(x), len(y))
        self._keep(model)
        chosen = getattr(estimator, "best_params_", None)
        choices = {k: str(v) for k, v in chosen.items()} if isinstance(chosen, dict) else {}
        return {"choices": choices}, output

    def _keep(self, model: Model) -> None:
        row = self._models.setdefault(model.request["seed"], OrderedDict())
        self._models.move_to_end(model.request["seed"])
        row[model.request["model"]] = model
        if len(row) > MODELS_KEPT_PER_ROW:
            row.popitem(last=False)
        if len(self._models) > ROWS_KEPT:
            self._models.popitem(last=False)

    def apply(self, request: Message, x: Any) -> Reply:
        import discern_scores

        model = self._models.get(request["seed"], OrderedDict()).get(request["model"])
        if model is None:
            return {"forgotten": True}, None
        model.scope.activate()
        # Seeded anew, its output does not depend on what else this worker has done since the fit.
        _seed(request["seed"] ^ 1)
        x = _as_input(model, x, None)
        if model.request["step"]:
            return {}, discern_scores.features(model.estimator.transform(x), len(x))
        classes = len(model.request["classes"])
        return {}, discern_scores.scores(model.estimator, x, classes, model.pairwise)


def _as_input(model: Model, x: Any, y: Any) -> Any:
    bands = model.request["bands"]
    if not model.needs_epochs:
        if bands > 1 and x.ndim == 3:
            return x.reshape(len(x), bands, -1, x.shape[2]).transpose(0, 2, 3, 1)
        return x
    import mne
    import numpy as np

    about = model.request
    if not about["rate"] or x.ndim != 3:
        raise ValueError("this classifier needs epochs with a sample rate")
    events = np.zeros((len(x), 3), dtype=int)
    events[:, 0] = np.arange(len(x)) * x.shape[2]
    events[:, 2] = 1 if y is None else y + 1
    return mne.EpochsArray(
        x * 1e-6,
        mne.create_info(x.shape[1], about["rate"], "eeg"),
        events,
        about["start"],
        {name: label + 1 for label, name in enumerate(about["classes"])},
        on_missing="ignore",
        verbose="error",
    )


def _seed(seed: int) -> None:
    random.seed(seed)
    sys.modules["numpy"].random.seed(seed)  # noqa: NPY002
    if "torch" in sys.modules:
        sys.modules["torch"].manual_seed(seed)


def _failure(error: BaseException) -> Message:
    if isinstance(error, factories.Unsuitable):
        return {"error": str(error), "traceback": ""}
    frames = error.__traceback__
    while frames is not None and frames.tb_frame.f_code.co_filename.startswith("<discern_"):
        frames = frames.tb_next
    text = "".join(traceback.format_exception(type(error), error, frames))
    said = traceback.format_exception_only(type(error), error)
    reason = " ".join((said[-1] if isinstance(error, SyntaxError) else "".join(said)).split())
    if len(reason) > LONGEST_REASON:
        reason = f"{reason[: LONGEST_REASON // 2]} ... {reason[-LONGEST_REASON // 2 :]}"
    own = Scope.own_paths()
    places = [(f.filename, f.lineno) for f in traceback.extract_tb(frames) if f.filename in own]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    place = "".join(f"{os.path.basename(path)}, line {line}" for path, line in places[-1:])
    return {"error": reason, "traceback": text, "place": place}


def main() -> None:
    line = Line()
    worker = Worker()
    process = os.getpid()
    while True:
        request, array = line.receive()
        unseeded = "torch" not in sys.modules
        try:
            reply = getattr(worker, request["do"])(request, array)
        except BaseException as error:
            reply = _failure(error), None
        if os.getpid() != process:
            os._exit(0)
        if unseeded and "torch" in sys.modules and request["do"] in ("fit", "apply"):
            # PyTorch was imported on the way, too late for its seed.
            reply = {"again": True}, None
        line.send(*reply)
