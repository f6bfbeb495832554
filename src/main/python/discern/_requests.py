"""Requests to the engine that this process keeps running. EngineRequests.java answers them."""

import os
import queue
import re
import sys
import threading
import time
import weakref
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from discern import _engine
from discern._engine import RunError, StudyError
from discern._estimators import own_folders
from discern._pipes import Engine, Handle, Inbox, Message

_PROGRESS = re.compile(r"\[[#-]+\] +(\d+)% +(.*)")
_SECONDS_TO_STOP = 15
# Java reads these variables at its start, so a change of one takes a new engine.
_READ_AT_START = re.compile(r"(DISCERN|_?JAVA|JDK|SPARK|HADOOP|AWS)_")

_lock = threading.Lock()
_current: Engine | None = None
_all: weakref.WeakSet[Engine] = weakref.WeakSet()


def call(kind: str, /, *, as_caller: bool = False, **arguments: Any) -> dict[str, Any]:
    """The engine's reply to a request. Any thread may call this, and Spark is not started for it.

    Arguments and the reply's values are JSON, NumPy arrays, bytes or handles. With `as_caller`, the
    engine first takes on this process's working folder, variables and import path. That takes some
    milliseconds, and is for requests that have relative paths or start Python workers.

    Raises:
        StudyError: The engine refuses the input.
        RunError: It has failed or ended, or a handle is no longer alive.
    """
    return _call(kind, arguments, as_caller, lambda line: None)


def preload() -> None:
    """Starts the engine, and has it load what a run needs. This does not wait for either."""
    with _lock:
        if _current is None:
            _running(False).tell("preload")


def execute(
    words: Sequence[str],
    progress: Callable[[int, str], None] | None = None,
    reword: Callable[[str], str] = str,
) -> str:
    """Runs a command, and gives what it prints. If this call is interrupted, that stops first.

    Its warnings and its refusal pass through `reword`.
    """
    said = []

    def hear(line: str) -> None:
        if bar := _PROGRESS.match(line):
            if progress is not None:
                progress(int(bar[1]), bar[2])
        elif line.startswith("Warning:"):
            print(reword(line), file=sys.stderr, flush=True)
        else:
            said.append(line)

    reply = _call("command", {"words": list(words)}, True, hear)
    if reply["status"] != 0:
        raise _failure(reply["status"], reword("\n".join(said).strip()))
    return str(reply["output"])


def _failure(status: int, text: str) -> Exception:
    return StudyError(text) if status == 2 else RunError(text)


def _call(
    kind: str, arguments: dict[str, Any], as_caller: bool, hear: Callable[[str], None]
) -> dict[str, Any]:
    arrays = {k: v for k, v in arguments.items() if isinstance(v, np.ndarray | bytes)}
    handles = {k: v for k, v in arguments.items() if isinstance(v, Handle)}
    fields = {k: v for k, v in arguments.items() if k not in arrays}
    head = {"do": kind, "fields": fields | {k: handle.number for k, handle in handles.items()}}
    owners = {handle.engine for handle in handles.values()}
    if len(owners) > 1 or any(owner.has_ended for owner in owners):
        raise RunError("The engine that held this object has ended, or is another process's.")
    inbox = Inbox()
    with _lock:
        engine = next(iter(owners)) if owners else _running(as_caller)
        # An engine may have died just now, while it was idle. Another then takes the request.
        may_repeat = not owners and engine.files is not None
        number = engine.ask(head | (_caller(engine) if as_caller else {}), arrays, inbox)
    try:
        while (message := _next(inbox)) is not None and "line" in message:
            may_repeat = False
            hear(message["line"])
    except BaseException:
        _cancel(engine, number)
        raise
    if message is None:
        if may_repeat:
            return _call(kind, arguments, as_caller, hear)
        raise RunError(engine.last_words())
    if "error" in message:
        raise _failure(message["status"], message["error"])
    return dict(message["reply"])


def _next(inbox: Inbox) -> Message | None:
    while True:
        try:
            # On Windows, Ctrl-C does not end a wait that has no timeout.
            return inbox.get(timeout=0.1)
        except queue.Empty:
            pass


def _cancel(engine: Engine, number: int) -> None:
    """Waits until a request has stopped. A second interrupt or a long wait ends the engine."""
    engine.tell("cancel", number)
    end = time.monotonic() + _SECONDS_TO_STOP
    try:
        while engine.files is not None and engine.is_answering(number):
            if time.monotonic() > end:
                raise TimeoutError
            time.sleep(0.01)
    except (TimeoutError, KeyboardInterrupt):
        engine.retire()
        engine.process.kill()
        engine.process.wait()


def _running(check: bool) -> Engine:
    """The engine, after replacing one that has ended, or whose code or settings are out of date."""
    global _current
    if _current is None or not _current.takes_requests() or (check and _is_outdated(_current)):
        if _current is not None:
            _current.retire()
        _current = Engine()
        _all.add(_current)
    return _current


def _is_outdated(engine: Engine) -> bool:
    differing = _engine.environment().items() ^ engine.variables.items()
    return any(_READ_AT_START.match(name) for name, _ in differing) or (
        engine.files is not None and engine.files != _engine.files()
    )


def _caller(engine: Engine) -> Message:
    now = _engine.environment() | {"PYTHONPATH": os.pathsep.join(own_folders())}
    changed = dict(now.items() - engine.variables.items())
    removed = list(engine.variables.keys() - now.keys())
    return {"caller": {"folder": os.getcwd(), "changed": changed, "removed": removed}}


def _after_fork() -> None:
    for engine in _all:
        engine.disown()
    _lock.release()


if sys.platform != "win32":
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_after_fork
    )
