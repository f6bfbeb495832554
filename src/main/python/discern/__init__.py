"""Which EEG classifier, with how many training trials, and how sure is that?

`run` hands a study to discern's Java engine, and `open` reads the results. `load` reads a
model, and `Classifier` makes a pipeline a scikit-learn estimator.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from discern._engine import RunError, StudyError, job

if TYPE_CHECKING:
    from discern._classifier import Classifier as Classifier
    from discern._models import Model, load
    from discern._results import Results, open
    from discern._running import run

# Classifier is left out, so that `import *` works without scikit-learn.
__all__ = ["Model", "Results", "RunError", "StudyError", "job", "load", "open", "run"]

# Imported at first use, so that the `discern` command does not wait for pandas.
_LAZY = {
    "Classifier": "_classifier",
    "Model": "_models",
    "load": "_models",
    "Results": "_results",
    "open": "_results",
    "run": "_running",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'discern' has no attribute {name!r}")
        return getattr(import_module(f"discern.{_LAZY[name]}"), name)
