"""`discern.run`: hands a study, with what lives in this process, to the engine."""

import hashlib
import inspect
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import yaml

from discern import _requests
from discern._display import ProgressBar
from discern._engine import StudyError
from discern._estimators import store_estimator
from discern._folders import run_in_own_folder
from discern._inputs import Inputs
from discern._wording import reworded

if TYPE_CHECKING:
    from discern._results import Results


def run(
    study: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    pipelines: Mapping[str, Any] | None = None,
    data: Any = None,
    paradigm: Any = None,
    set: Mapping[str, Any] | None = None,
    master: str | None = None,
    progress: bool = True,
) -> "Results":
    """Runs, resumes or extends a study, and gives its results.

    Calling this is your consent to run the Python code that the study names. An interrupt stops the
    run, and the same call resumes it.

    Args:
        study: A study file, or its contents. The paths in a dict start at the working folder.
        out: The result folder. Default: `results/NAME`. A dict's results go into a folder beside
            that one, if it holds another study's.
        pipelines: More pipelines by name. Each is an estimator, or a list as in a study file in
            which estimators may stand for steps and for the classifier.
        data: MNE's `Epochs` or `Raw`, `(X, y)`, `(X, y, metadata)`, a dict of those by subject, or
            a MOABB `(dataset, paradigm)`. A path is the folder of the study's own files.
        paradigm: The paradigm, if `data` is a MOABB data set alone.
        set: Changes to the study, as with `--set`: `{"protocol.repetitions": 100}`.
        master: Spark's master, such as `local[2]`. Default: all cores.
        progress: Whether to show a progress bar.

    Raises:
        StudyError: The study or its data is at fault.
        RunError: The engine could not start or finish.
    """
    if out is not None and re.match(r"[a-zA-Z][\w+.-]+:/", os.fspath(out)):
        raise StudyError(f"out={out!r}: name a folder by its path. For a URL, use the command.")
    _requests.preload()
    # This imports pandas, which takes about as long as Java's start.
    from discern import _results

    folder = Path(out).expanduser() if out is not None else Path("results", _name_of(study))
    folder = folder.absolute()
    data = data if paradigm is None else (data, paradigm)
    with tempfile.TemporaryDirectory(prefix="discern-") as scratch, ProgressBar(progress) as bar:
        if out is not None or not isinstance(study, Mapping):
            with Inputs(folder) as inputs:
                _Call(study, pipelines, data, set, inputs).run(folder, Path(scratch), master, bar)
            return _results.open(folder)
        # The folder depends on the inputs, so they are first written elsewhere.
        call = _Call(study, pipelines, data, set, Inputs(Path(scratch)))

        def run_in(candidate: Path) -> None:
            with Inputs(candidate) as inputs:
                call.copy_inputs(inputs)
                call.run(candidate, Path(scratch), master, bar)

        return _results.open(run_in_own_folder(folder, "name" in study, call.digest(), run_in))


class _Call:
    """The arguments of `run` as the engine reads them, with data and estimators stored as files."""

    def __init__(
        self,
        study: str | os.PathLike[str] | Mapping[str, Any],
        pipelines: Mapping[str, Any] | None,
        data: Any,
        changes: Mapping[str, Any] | None,
        inputs: Inputs,
    ) -> None:
        self._inputs = inputs
        self._study: str | Path
        added: dict[str, Any] = {"pipelines": pipelines} if pipelines else {}
        if isinstance(study, Mapping):
            self._study = _as_yaml(study, inputs)
            added["folder"] = self._data = Path.cwd()
        else:
            self._study = Path(study).expanduser()
            self._data = self._study.absolute().parent
        if isinstance(data, str | os.PathLike):
            self._data = Path(data).expanduser().absolute()
        elif data is not None:
            from discern._data import store_data

            stored, added["data"] = store_data(data, inputs)
            self._data = Path(stored.name)  # A relative path starts at the inputs.
        self._added = [f"{key}: {_as_yaml(value, inputs)}" for key, value in added.items()]
        self._changes = [f"--set={k}={_as_yaml(v, inputs)}" for k, v in (changes or {}).items()]

    def digest(self) -> str:
        """Stored inputs are named by their contents, so this covers them too."""
        parts = [str(self._study), str(self._data), *self._added, *self._changes]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def copy_inputs(self, other: Inputs) -> None:
        for entry in self._inputs.folder.glob("*"):
            if entry.is_file():
                other.add(entry.name, partial(shutil.copyfile, entry))
            elif Path(entry.name) == self._data:
                other.add(entry.name, partial(shutil.copytree, entry))

    def run(self, folder: Path, scratch: Path, master: str | None, bar: ProgressBar) -> None:
        inputs = Inputs(folder).folder
        path = self._study
        if isinstance(path, str):
            (scratch / "study").write_text(path, encoding="utf-8")
            path = scratch / "study"
        added = ", ".join([f"inputs: {_as_yaml(inputs, self._inputs)}", *self._added])
        (scratch / "attachment").write_text("{" + added + "}", encoding="utf-8")
        words = ["run", "--out", str(folder), "--data", str(inputs / self._data), *self._changes]
        words += ["--attachment", str(scratch / "attachment"), "--python", sys.executable]
        words += ["--master", master] if master else []
        try:
            _requests.execute(
                [*words, "--", str(path)], bar.update, partial(reworded, results=folder)
            )
        except StudyError as refusal:
            # A dict has no lines, and its file is gone by the time that anyone reads this.
            message = re.sub(re.escape(str(scratch / "study")) + r"(:\d+)?", "study", str(refusal))
            raise StudyError(message) from None


def _name_of(study: str | os.PathLike[str] | Mapping[str, Any]) -> str:
    """The name of the folder that the command would choose."""
    if isinstance(study, Mapping):
        name = study.get("name", "study")
    else:
        try:
            name = yaml.load(Path(study).expanduser().read_bytes(), yaml.BaseLoader)["name"]
        except (OSError, yaml.YAMLError, KeyError, TypeError):
            name = Path(study).stem
    return re.sub(r"^\.|[^\w.-]|^$", "_", str(name))


def _as_yaml(value: Any, inputs: Inputs) -> str:
    """Flow style in JSON's spelling, which every version of YAML reads alike."""
    if hasattr(value, "fit"):
        takes_sources = "sources" in inspect.signature(value.fit).parameters
        value = {"python": {"factory": value} | ({"sources": True} if takes_sources else {})}
    if isinstance(value, Mapping) and hasattr(value.get("factory"), "fit"):
        value = {**value, "factory": store_estimator(value["factory"], inputs)}
    if isinstance(value, np.generic | np.ndarray):
        return _as_yaml(value.tolist(), inputs)
    if isinstance(value, Mapping):
        pairs = (f"{_as_yaml(k, inputs)}: {_as_yaml(v, inputs)}" for k, v in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(_as_yaml(item, inputs) for item in value) + "]"
    if isinstance(value, float) and not np.isfinite(value):
        return str(value).replace("inf", ".inf").replace("nan", ".nan")
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if value is None or isinstance(value, str | int | float):
        return json.dumps(value, ensure_ascii=False)
    raise StudyError(f"A study cannot hold a {type(value).__name__}. An estimator needs `fit`.")
