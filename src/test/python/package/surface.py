"""Describes the public names of the package. As a script it prints them, for release.py."""

import inspect
import json
import sys

import discern
from discern import jobs, plots


def parameters(function):
    """The name, kind and default of each."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def surface(folder):
    """The functions, the bases of the classes, and the types of a result folder's attributes."""
    public = {f"discern.{name}": getattr(discern, name) for name in discern.__all__}
    for owner in plots, jobs, discern.Results:
        public |= {
            f"{owner.__name__}.{name}": value
            for name, value in inspect.getmembers(owner, inspect.isfunction)
            if not name.startswith("_") or name in ("__init__", "__getitem__", "_repr_html_")
            if owner is discern.Results or not value.__module__.startswith("discern._")
        }
    results = discern.open(folder)
    return {
        "functions": {k: parameters(v) for k, v in public.items() if inspect.isfunction(v)},
        "bases": {
            name: [base.__name__ for base in value.__mro__]
            for name, value in public.items()
            if inspect.isclass(value)
        },
        "attributes": {
            name: type(getattr(results, name)).__name__.replace("Posix", "").replace("Windows", "")
            for name in dir(results)
            if not name.startswith("_")
        },
    }


if __name__ == "__main__":
    print(json.dumps(surface(sys.argv[1])))
