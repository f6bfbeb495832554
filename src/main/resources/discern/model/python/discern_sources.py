"""The user's own modules, which run from the bytes that the run has hashed and never from disk."""

from __future__ import annotations

import ast
import base64
import contextlib
import functools
import importlib
import importlib.abc
import importlib.util
import linecache
import os
import platform
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NamedTuple

_INSTALLED = tuple(
    os.path.join(os.path.realpath(folder), "")
    for folder in [
        *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")),
        *site.getsitepackages(),
        site.getusersitepackages(),
    ]
)
_STARTING_PATH = list(sys.path)


class Source(NamedTuple):
    path: str
    code: bytes

    @property
    def is_package(self) -> bool:
        return os.path.basename(self.path) == "__init__.py"


def _is_own(path: str) -> bool:
    real = os.path.realpath(path)
    in_environment = {"site-packages", "dist-packages"} & set(real.split(os.sep))
    return not in_environment and not real.startswith(_INSTALLED)


class Scope(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """The modules seen from one folder. Two folders may each have a `helpers.py` of their own."""

    _active: Scope | None = None

    def __init__(self, folders: list[str]) -> None:
        self.sources: dict[str, Source] = {}
        self._path = folders + _STARTING_PATH
        self._modules: dict[str, ModuleType] = {}
        self._libraries: set[str] = set()
        self._scanned: set[str] = set()

    @classmethod
    def own_paths(cls) -> set[str]:
        return {source.path for source in cls._active.sources.values()} if cls._active else set()

    def activate(self) -> None:
        previous = Scope._active
        if previous is self:
            return
        if previous is not None:
            sys.meta_path.remove(previous)
            previous._path = list(sys.path)
            names = {parent for name in previous.sources for parent in _lineage(name)}
            previous._modules = {n: sys.modules.pop(n) for n in names if n in sys.modules}
        sys.path[:] = self._path
        sys.modules.update(self._modules)
        sys.meta_path.insert(0, self)
        Scope._active = self

    def add(self, encoded: dict[str, dict[str, str]]) -> None:
        for name, source in encoded.items():
            self.sources.setdefault(name, Source(source["path"], base64.b64decode(source["code"])))

    def encoded(self) -> dict[str, dict[str, str]]:
        return {
            name: {"path": source.path, "code": base64.b64encode(source.code).decode()}
            for name, source in self.sources.items()
        }

    def name_for(self, path: str, code: bytes) -> str:
        """Enters a file as the module that its neighbours would import, if that name is free."""
        for name, source in self.sources.items():
            if source.path == path:
                return name
        name = os.path.splitext(os.path.basename(path))[0].replace(".", "_")
        while name in self.sources or name in sys.modules or name in sys.stdlib_module_names:
            name += "_"
        self.sources[name] = Source(path, code)
        return name

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self.sources:
            if any(other.startswith(name + ".") for other in self.sources):
                # A folder without __init__.py, which an executor does not have.
                return self._elsewhere(name, path) or ModuleSpec(name, None, is_package=True)
            found = self._elsewhere(name, path)
            if found is None or not self._take(name, found.origin):
                return found
        source = self.sources[name]
        folders = [os.path.dirname(source.path)] if source.is_package else None
        return importlib.util.spec_from_file_location(
            name, source.path, loader=self, submodule_search_locations=folders
        )

    def exec_module(self, module: ModuleType) -> None:
        path, code = self.sources[module.__name__]
        compiled = compile(code, path, "exec", dont_inherit=True)
        lines = importlib.util.decode_source(code).splitlines(keepends=True)
        linecache.cache[path] = (len(code), None, lines, path)
        exec(compiled, module.__dict__)

    def _elsewhere(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        for finder in sys.meta_path:
            if finder is not self and hasattr(finder, "find_spec"):
                spec = finder.find_spec(name, path, None)
                if spec is not None:
                    return spec
        return None

    def _take(self, name: str, path: str | None) -> bool:
        if not (path and path.endswith(".py") and os.path.isfile(path) and _is_own(path)):
            return False
        if name not in self.sources:
            with open(path, "rb") as file:
                self.sources[name] = Source(os.path.abspath(path), file.read())
        return True

    def gather(self, imports: Iterable[str]) -> None:
        """Adds the modules that import statements name, also those that only a fit would reach."""
        for name in imports:
            self._follow(name)
        while due := self.sources.keys() - self._scanned:
            for name in due:
                self._scanned.add(name)
                for imported in _imports(name, self.sources[name]):
                    self._follow(imported)

    def _follow(self, dotted: str) -> None:
        top, *rest = _lineage(dotted)
        if top in sys.stdlib_module_names and top in sys.modules:
            return
        spec = self.find_spec(top, None)
        self._libraries.add(top)
        folders = list(filter(_is_own, spec.submodule_search_locations or [])) if spec else []
        for name in rest:
            folders = [os.path.join(folder, name.rpartition(".")[2]) for folder in folders]
            for folder in folders:
                if self._take(name, os.path.join(folder, "__init__.py")):
                    break
                if self._take(name, folder + ".py"):
                    break

    def versions(self, tops: set[str] | None = None) -> dict[str, str]:
        """Those of Python, and of each distribution that the user's code imports or `tops` are in.

        Without `tops`, all modules count that have been imported.
        """
        if tops is None:
            tops = {name.partition(".")[0] for name in list(sys.modules)}
        used = self._libraries | tops
        found = {"python": platform.python_version()}
        for distribution, modules in _distributions():
            if modules & used:
                metadata = distribution.metadata
                if metadata["Name"]:
                    found.setdefault(metadata["Name"], str(metadata["Version"]))
        return found


@functools.cache
def _distributions() -> list[tuple[Any, set[str]]]:
    """Each with its top-level names; `packages_distributions` takes a second to say the same."""
    import importlib.metadata

    found = []
    for distribution in importlib.metadata.distributions():
        listed = distribution.read_text("top_level.txt") or distribution.read_text("RECORD") or ""
        tops = {line.partition("/")[0] for line in listed.splitlines()}
        found.append((distribution, {top.partition(".")[0] for top in tops}))
    return found


def _lineage(name: str) -> list[str]:
    parts = name.split(".")
    return [".".join(parts[: end + 1]) for end in range(len(parts))]


def _imports(module: str, source: Source) -> Iterator[str]:
    package = module if source.is_package else module.rpartition(".")[0]
    try:
        tree = ast.parse(source.code)
    except (SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            with contextlib.suppress(ImportError):
                base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{base}.{alias.name}" for alias in node.names)
