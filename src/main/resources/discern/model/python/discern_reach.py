"""Hashes the part of the user's modules that one estimator can reach.

An edit elsewhere in those modules then leaves the estimator's stored rows valid. Code is followed
by names alone, whatever they belong to, so this errs towards reaching too much.
"""

from __future__ import annotations

import ast
import copy
import functools
import hashlib
import importlib.util
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

# With these, code can come by a definition without spelling its name.
_BUILT_IN = {"globals", "locals", "eval", "exec", "__import__"}
_REFLECTION = {"import_module", "getmembers", "__subclasses__", "__init_subclass__", "metaclass"}
_LOOKUPS = {"getattr", "vars", "dir"}


class Statement(NamedTuple):
    """One at a module's top level, with the comments before it.

    Attributes:
        defines: Its names, if running it has no other effect; None if it always counts.
        uses: The names that it mentions. `*` stands for all.
    """

    text: str
    defines: frozenset[str] | None
    uses: frozenset[str]


def reached(sources: Mapping[str, tuple[str, bytes]], roots: Iterable[str]) -> dict[str, str]:
    """By path, a hash of the statements that the names in `roots` lead to.

    `sources` has the path and the code of each of the user's modules, by name.
    """
    own = frozenset(name.partition(".")[0] for name in sources)
    names = {word for root in roots for word in re.findall(r"\w+", root)}
    while True:
        everything = "*" in names
        kept = {
            path: [
                statement
                for statement in _statements(code, own)
                if everything or statement.defines is None or statement.defines & names
            ]
            for module, (path, code) in sources.items()
            if everything or module.rpartition(".")[2] in names
        }
        more = {name for module in kept.values() for one in module for name in one.uses}
        if more <= names:
            return {
                path: hashlib.sha256("\n".join(one.text for one in module).encode()).hexdigest()
                for path, module in kept.items()
            }
        names |= more


@functools.cache
def _statements(code: bytes, own: frozenset[str]) -> list[Statement]:
    try:
        lines = importlib.util.decode_source(code).split("\n")
        body = ast.parse(code).body
    except (SyntaxError, ValueError):
        return [Statement(repr(code), None, frozenset())]
    statements, start = [], 0
    for node in body:
        end = node.end_lineno or node.lineno
        if isinstance(node, ast.Import | ast.ImportFrom):
            # Each name counts apart, so that a line can gain one for another class.
            for alias in node.names:
                one = copy.copy(node)
                one.names = [alias]
                statements.append(Statement(ast.unparse(one), _imported(one, own), _used(one)))
        else:
            text = "\n".join(lines[min(start, node.lineno - 1) : end]).strip()
            statements.append(Statement(text, _defined(node), _used(node)))
        start = end
    return statements


def _imported(node: ast.Import | ast.ImportFrom, own: frozenset[str]) -> frozenset[str] | None:
    """To import one of the user's modules is to run it, whether or not its name is used."""
    alias = node.names[0]
    top = (getattr(node, "module", None) or alias.name).partition(".")[0]
    if getattr(node, "level", 0) or top in own | {"__future__"} or alias.name == "*":
        return None
    return frozenset([(alias.asname or alias.name).partition(".")[0]])


def _defined(node: ast.stmt) -> frozenset[str] | None:
    match node:
        case ast.FunctionDef(decorator_list=[]) | ast.ClassDef(decorator_list=[]):
            # Python itself calls a module's __getattr__.
            if node.name.startswith("__") or _calls_when_defined(node):
                return None
            return frozenset([node.name])
        case ast.Assign(targets=[ast.Name(id=name)]) if not _calls_when_defined(node):
            return frozenset([name])
        case ast.If(orelse=[]) if ast.unparse(node.test) == "__name__ == '__main__'":
            return frozenset()
    return None


def _calls_when_defined(node: ast.AST) -> bool:
    """A call may change what others use, as a draw changes a shared generator."""
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        return _calls_when_defined(node.args)
    return isinstance(node, ast.Call) or any(map(_calls_when_defined, ast.iter_child_nodes(node)))


def _used(statement: ast.stmt) -> frozenset[str]:
    names: set[str] = set()
    for node in ast.walk(statement):
        match node:
            case ast.Name(id=name) | ast.Attribute(attr=name):
                names.add(name)
            case ast.alias(name=name) | ast.ImportFrom(module=str(name)):
                names.update(name.replace("*", "").split("."))
            case ast.Constant(value=str(text)) if re.fullmatch(r"[\w.:]+", text):
                names.update(re.findall(r"\w+", text))
        if _looks_up_any_name(node):
            names.add("*")
    return frozenset(names)


def _looks_up_any_name(node: ast.AST) -> bool:
    match node:
        case ast.Call(func=ast.Name(id=name), args=[owner, *rest]) if name in _LOOKUPS:
            spelled = bool(rest) and isinstance(rest[0], ast.Constant)
            return not spelled and ast.unparse(owner) != "self"
        case ast.Attribute(attr="__dict__"):
            return ast.unparse(node.value) != "self"
        case ast.Attribute(attr="modules"):
            return ast.unparse(node.value) == "sys"
        case ast.Name(id=name):
            return name in _BUILT_IN | _REFLECTION
        case ast.Attribute(attr=name) | ast.FunctionDef(name=name) | ast.keyword(arg=str(name)):
            return name in _REFLECTION
    return False
