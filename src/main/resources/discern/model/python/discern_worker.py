"""Fits and applies the user's estimators for the engine, one request at a time."""

from __future__ import annotations

import base64
import importlib
import os
import pickle
import random
import sys
import traceback
from collections import OrderedDict
from typing import Any, NamedTuple

import discern_descriptions as descriptions
import discern_factories as factories
import discern_moabb as moabb
from discern_reach import reached
from discern_sources import Scope
from discern_wire import Line

Message = dict[str, Any]
Reply = tuple[Message, Any]

# The engine fits a model again if it turns out to need one that has been forgotten.
ROWS_KEPT = 2
MODELS_KEPT_PER_ROW = 128
LONGEST_REASON = 500
ROWS_TO_TELL_PAIRWISE = 100
# What a saved estimator keeps of the request for its fit. Model files hold these names.
SAVED_KEYS = ("classes", "rate", "start", "bands", "step")


class Model(NamedTuple):
    """A fitted estimator.

    Attributes:
        needs_epochs: Whether it takes MNE's epochs in place of an array.
        names: Its labels for the classes, unless those are indices.
        pairwise: Whether its decision_function has a column per pair of classes.
    """

    estimator: Any
    scope: Scope
    request: Message
    needs_epochs: bool
    names: list[str] | None
    pairwise: bool = False


class Factory(NamedTuple):
    """What makes estimators, with the modules that it imports late and the names that it uses."""

    scope: Scope
    make: Any
    imports: list[str]
    names: list[str]
    target: Message


class Worker:
    def __init__(self) -> None:
        self._scopes: dict[tuple[str, ...], Scope] = {}
        self._factories: dict[str, Factory] = {}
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
        self._factories[request["factory"]] = Factory(scope, *factories.load(target), target)
        return {}, None

    def read(self, request: Message, _: None) -> Reply:
        import discern_recordings

        return discern_recordings.read(request["path"], request["samples"])

    def describe(self, request: Message, _: None) -> Reply:
        """Checks what a factory makes, and replies with the code that it depends on."""
        scope, make, imports, names, target = self._factories[request["factory"]]
        scope.activate()
        parameters = factories.parameters_from(request["parameters"])
        try:
            estimator = make(parameters, 2)
        except (TypeError, ImportError, SyntaxError, factories.Unsuitable):
            raise
        except Exception:
            estimator = None  # Each row will fail, and say why.
        else:
            factories.require_interface(estimator, request["step"], fitted=False)
        scope.gather(imports)
        text, modules = descriptions.describe(estimator, target, parameters)
        reply: Message = {"description": text, "libraries": scope.versions(modules)}
        reply["reached"] = reached(scope.sources, names or [str(parameters)])
        state = (len(scope.sources), len(sys.modules))
        if request["first"] or state != self._known:
            self._known = state
            reply |= {"sources": scope.encoded(), "versions": scope.versions()}
        return reply, None

    def fit(self, request: Message, x: Any) -> Reply:
        import discern_scores
        import numpy as np

        scope, make, *_ = self._factories[request["factory"]]
        scope.activate()
        classes, seed = len(request["classes"]), request["seed"]
        y = np.array(request.pop("labels"), dtype=np.int64)
        _seed(seed)
        estimator = make(factories.parameters_from(request["parameters"]), classes)
        settings = factories.settings_of(estimator)
        factories.seed_unset(estimator, settings, seed)
        parts = [estimator, *settings.values()]
        stimuli = factories.stimuli_of(request)
        shown = factories.offer_stimuli(parts, stimuli)
        names = moabb.labels_for(parts, request["classes"], stimuli)
        model = Model(estimator, scope, request, moabb.needs_epochs(parts), names)
        # A copy of rows of all classes, since the fit may change X in place.
        sample = x[y.argsort()[:: 1 + len(y) // ROWS_TO_TELL_PAIRWISE]] if classes > 2 else None
        x = _as_input(model, x, y)
        if names:
            y = np.array(names)[y]
        output = None
        if request["parts"]:
            ends = np.cumsum(request["parts"])
            own, *sources = [(x[a:b], y[a:b]) for a, b in zip([0, *ends], ends, strict=False)]
            estimator.fit(*own, sources=sources, **shown)
        elif request["step"] and hasattr(estimator, "fit_transform"):
            output = discern_scores.features(estimator.fit_transform(x, y, **shown), len(y))
        else:
            estimator.fit(x, y, **shown)
        factories.require_interface(estimator, request["step"], fitted=True)
        if request["step"] and output is None:
            output = discern_scores.features(estimator.transform(x), len(y))
        if sample is not None and factories.has_one_against_one(estimator, settings):
            sample = _as_input(model, sample, None)
            model = model._replace(pairwise=discern_scores.is_pairwise(estimator, sample, classes))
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

    def _kept(self, request: Message) -> Model | None:
        return self._models.get(request["seed"], OrderedDict()).get(request["model"])

    def save(self, request: Message, _: None) -> Reply:
        """Pickles a fitted estimator with the user's own modules, so that it needs no folder."""
        model = self._kept(request)
        if model is None:
            return {"forgotten": True}, None
        model.scope.activate()
        try:
            estimator = pickle.dumps(model.estimator, 4)
        except (pickle.PicklingError, AttributeError):
            # It holds a lambda, or a class from a notebook.
            estimator = importlib.import_module("cloudpickle").dumps(model.estimator, 4)
        sources = model.scope.encoded()
        for name, source in sources.items():
            ending = "/__init__.py" if model.scope.sources[name].is_package else ".py"
            source["path"] = "<model>/" + name.replace(".", "/") + ending
        saved = {
            "estimator": estimator,
            "sources": sources,
            "request": {key: model.request[key] for key in SAVED_KEYS},
            "needs_epochs": model.needs_epochs,
            "names": model.names,
            "pairwise": model.pairwise,
        }
        return {"pickle": base64.b64encode(pickle.dumps(saved, 4)).decode()}, None

    def restore(self, request: Message, _: None) -> Reply:
        importlib.import_module("discern_scores")
        scope = Scope([])
        scope.activate()
        try:
            saved = pickle.loads(base64.b64decode(request.pop("pickle")))
            scope.add(saved["sources"])
            estimator = pickle.loads(saved["estimator"])
        except Exception as error:
            raise factories.Unsuitable(
                f"this Python cannot load it ({type(error).__name__}: {error})."
                " 'discern inspect' lists the software that it was fitted with."
            ) from None
        about = saved["request"] | request
        self._keep(
            Model(estimator, scope, about, saved["needs_epochs"], saved["names"], saved["pairwise"])
        )
        return {}, None

    def apply(self, request: Message, x: Any) -> Reply:
        import discern_scores
        import numpy as np

        model = self._kept(request)
        if model is None:
            return {"forgotten": True}, None
        model.scope.activate()
        # Seeded anew, its output does not depend on what else this worker has done since the fit.
        _seed(request["seed"] ^ 1)
        x = _as_input(model, x, None)
        if model.request["step"]:
            return {}, discern_scores.features(model.estimator.transform(x), len(x))
        classes = len(model.request["classes"])
        scored = discern_scores.scores(model.estimator, x, classes, model.pairwise, model.names)
        return {}, np.column_stack(scored)


def _as_input(model: Model, x: Any, y: Any) -> Any:
    about = model.request
    if model.needs_epochs:
        return moabb.as_epochs(x, y, about["classes"], about["rate"], about["start"])
    if about["bands"] > 1 and x.ndim == 3:
        return x.reshape(len(x), about["bands"], -1, x.shape[2]).transpose(0, 2, 3, 1)
    return x


def _seed(seed: int) -> None:
    random.seed(seed)
    sys.modules["numpy"].random.seed(seed)  # noqa: NPY002
    if "torch" in sys.modules:
        sys.modules["torch"].manual_seed(seed)


def _failure(error: BaseException) -> Message:
    if isinstance(error, factories.Unsuitable):
        return {"error": str(error), "traceback": "", "unsuitable": True}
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
