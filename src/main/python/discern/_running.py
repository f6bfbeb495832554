"""`discern.run`: hands a study, with what lives in this process, to the engine."""

import inspect
import json
import os
import re
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from discern import _requests, _results
from discern._data import store_data
from discern._display import ProgressBar
from discern._engine import StudyError
from discern._estimators import store_estimator
from discern._inputs import Inputs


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
) -> _results.Results:
    """Runs, resumes or extends a study, and gives its results.

    Calling this is your consent to run the Python code that the study names. An interrupt stops the
    run, and the same call resumes it.

    Args:
        study: A study file, or its contents. The paths in a dict start at the working folder.
        out: The result folder. Default: `results/NAME`.
        pipelines: More pipelines by name. Each is an estimator, or a list as in a study file in
            which estimators may stand for steps and for the classifier.
        data: MNE epochs or `(X, y)`, a dict of either by subject, `(X, y, metadata)`, or a MOABB
            `(dataset, paradigm)`. A path is the folder of the study's own files, as with `--data`.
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
    folder = Path(out).expanduser() if out is not None else Path("results", _name_of(study))
    folder = folder.absolute()
    with tempfile.TemporaryDirectory(prefix="discern-") as scratch, Inputs(folder) as inputs:
        attachment: dict[str, Any] = {"inputs": inputs.folder}
        arguments = ["--out", folder.as_uri() if os.name != "posix" else str(folder)]
        if isinstance(study, Mapping):
            path = Path(scratch, "study")
            path.write_text(_as_yaml(study, inputs), encoding="utf-8")
            attachment["folder"] = data_folder = Path.cwd()
        else:
            path = Path(study).expanduser()
            data_folder = path.absolute().parent
        if isinstance(data, str | os.PathLike):
            data_folder = Path(data).expanduser().absolute()
        elif data is not None:
            data_folder, attachment["data"] = store_data(
                data if paradigm is None else (data, paradigm), inputs
            )
        if pipelines:
            attachment["pipelines"] = pipelines
        added = Path(scratch, "attachment")
        added.write_text(_as_yaml(attachment, inputs), encoding="utf-8")
        arguments += ["--attachment", str(added), "--data", str(data_folder)]
        arguments += ["--python", sys.executable, *(["--master", master] if master else [])]
        for key, value in (set or {}).items():
            arguments.append(f"--set={key}={_as_yaml(value, inputs)}")
        with ProgressBar(progress) as bar:
            try:
                _requests.execute(["run", *arguments, "--", str(path)], bar.update)
            except StudyError as refusal:
                # A dict has no lines, and its file is gone by the time that anyone reads this.
                message = re.sub(
                    re.escape(f"{scratch}{os.sep}study") + r"(:\d+)?", "study", str(refusal)
                )
                raise StudyError(message) from None
    return _results.open(folder)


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
