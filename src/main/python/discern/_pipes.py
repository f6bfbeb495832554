"""One running engine, and the messages on its standard input and output.

PipeMessage.java gives their layout. Threads of their own read and write them, so that an interrupt
never cuts one short, and so that a long request holds up no other.
"""

import collections
import contextlib
import io
import itertools
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from typing import IO, Any

import numpy as np

from discern import _engine

_MARK = b"\0discern"
_NUMPY_TYPES = {"float64": "<f8", "int64": "<i8"}

Message = dict[str, Any]
# The messages about one request. None says that the engine has ended.
Inbox = queue.SimpleQueue[Message | None]


class Engine:
    def __init__(self) -> None:
        self.variables = _engine.environment()
        # Taken at the engine's first message, since the launcher may build them before that.
        self.files: object = None
        self.has_ended = False
        self._is_retired = False
        self._numbers = itertools.count(1)
        self._inboxes: dict[int, Inbox] = {}
        self._outbox: queue.SimpleQueue[list[Any]] = queue.SimpleQueue()
        self._said: collections.deque[str] = collections.deque(maxlen=50)
        # Ctrl-C must reach Python alone, and Windows cannot delete a process's working folder.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NO_WINDOW, "cwd": tempfile.gettempdir()}
        self.process = subprocess.Popen(
            _engine.command("serve"),
            bufsize=0,
            env=self.variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            **apart,
        )
        self._listener = _start(self._listen, self.process.stderr)
        _start(self._write, self.process.stdin)
        _start(self._read, self.process.stdout)

    def ask(self, head: Message, arrays: dict[str, Any], inbox: Inbox) -> int:
        """Sends a request, and gives its number. All that comes back goes into the inbox."""
        number = next(self._numbers)
        parts = _encode({**head, "id": number}, arrays)
        self._inboxes[number] = inbox
        self._outbox.put(parts)
        if self.has_ended:
            inbox.put(None)
        return number

    def tell(self, what: str, number: int = 0) -> None:
        """Sends a message that has no reply. A finalizer may call this at any moment."""
        if not self.has_ended:
            self._outbox.put(_encode({"do": what, "id": number}, {}))

    def is_answering(self, number: int) -> bool:
        return number in self._inboxes and not self.has_ended

    def takes_requests(self) -> bool:
        return not (self.has_ended or self._is_retired)

    def retire(self) -> None:
        """Has the engine end as soon as no request or handle needs it."""
        self._is_retired = True
        self.tell("retire")

    def last_words(self) -> str:
        """Why the engine has ended."""
        return "\n".join([*self._said, f"The engine ended with status {self.process.returncode}."])

    def disown(self) -> None:
        """A forked child must not keep the pipes open, or its parent's death would go unseen."""
        self.has_ended = True
        null = os.open(os.devnull, os.O_RDWR)
        for pipe in self.process.stdin, self.process.stdout, self.process.stderr:
            if pipe is not None and not pipe.closed:
                os.dup2(null, pipe.fileno(), inheritable=False)
        os.close(null)

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            while _send(self._outbox.get(), pipe):
                pass

    def _read(self, pipe: io.RawIOBase) -> None:
        try:
            with contextlib.suppress(EOFError), pipe:
                while True:
                    self._deliver(_decode(pipe))
        finally:
            self._outbox.put([])  # This ends the writing thread.
            self.process.wait()
            self._listener.join(1)
            self.has_ended = True
            for inbox in list(self._inboxes.values()):
                inbox.put(None)

    def _deliver(self, message: Message) -> None:
        if self.files is None:
            self.files = _engine.files()
        if message.get("retire"):
            self.retire()
        number = message["id"]
        for name, handle in message.get("handles", {}).items():
            message["reply"][name] = Handle(self, handle)
        (self._inboxes.pop(number) if "reply" in message else self._inboxes[number]).put(message)

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := pipe.read(1 << 16):
                for line in chunk.decode(errors="replace").splitlines():
                    if not line.startswith(("Picked up ", "Building ")):
                        self._said.append(line)


class Handle:
    """Stands for an object in an engine, which keeps that for as long as this one exists."""

    def __init__(self, engine: Engine, number: int) -> None:
        self.engine = engine
        self.number = number

    @property
    def is_alive(self) -> bool:
        """False once its engine has died, and in a forked child. Make the object anew then."""
        return not self.engine.has_ended

    def __del__(self) -> None:
        if not sys.is_finalizing():
            self.engine.tell("release", self.number)

    def __reduce__(self) -> Any:
        raise TypeError("An object in the engine cannot be copied or pickled.")


def _start(work: Any, pipe: Any) -> threading.Thread:
    thread = threading.Thread(target=work, args=(pipe,), name="discern-engine", daemon=True)
    thread.start()
    return thread


def _encode(head: Message, arrays: dict[str, Any]) -> list[Any]:
    listed, contents = [], []
    for name, value in arrays.items():
        if isinstance(value, bytes):
            kind, array = "bytes", np.frombuffer(value, np.uint8)
        else:
            kind = "int64" if np.can_cast(value.dtype, np.int64) else "float64"
            array = value.astype(_NUMPY_TYPES[kind], "C", casting="same_kind", copy=False)
        listed.append({"name": name, "type": kind, "shape": array.shape, "size": array.nbytes})
        contents.append(array.reshape(-1).view(np.uint8).data)
    text = json.dumps({**head, "arrays": listed}, allow_nan=False).encode()
    parts: list[Any] = [_MARK + len(text).to_bytes(4, "big") + text, *contents]
    return [b"".join(parts)] if sum(map(len, parts)) <= 1 << 16 else parts


def _send(parts: list[Any], pipe: IO[bytes]) -> bool:
    for part in parts:
        rest = memoryview(part)
        while rest:
            rest = rest[pipe.write(rest) :]
    return bool(parts)


def _decode(pipe: io.RawIOBase) -> Message:
    start = _exactly(pipe, len(_MARK) + 4)
    while not start.startswith(_MARK):
        start = start[1:] + _exactly(pipe, 1)
    message: Message = json.loads(_exactly(pipe, int.from_bytes(start[-4:], "big")))
    for array in message["arrays"]:
        contents = _exactly(pipe, array["size"])
        message["reply"][array["name"]] = (
            bytes(contents)
            if array["type"] == "bytes"
            else np.frombuffer(contents, _NUMPY_TYPES[array["type"]]).reshape(array["shape"])
        )
    return message


def _exactly(pipe: io.RawIOBase, count: int) -> bytearray:
    contents = bytearray(count)
    rest = memoryview(contents)
    while rest:
        if not (read := pipe.readinto(rest)):
            raise EOFError
        rest = rest[read:]
    return contents
