"""A live signal that a model scores."""

import warnings
from collections.abc import Iterable
from typing import Any

from discern import _requests, _samples
from discern._engine import RunError, StudyError
from discern._pipes import Handle

_OF_FILES = ("file", "label", "input_index")


class Prediction(dict[str, Any]):
    """`onset` in seconds from the stream's start, `predicted` and `score`, as keys or attributes.

    With more than two classes it also has `score_NAME` for each.
    """

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Stream:
    """However the signal is cut into chunks, its scores are those of `Model.predict`.

    Attributes:
        dropped: The number of events that have given no prediction, by reason.
    """

    def __init__(self, handle: Handle, model: Handle | None) -> None:
        self._handle = handle
        self._model = model  # Its Python workers end when it is freed.
        self._warned = 0
        self.dropped: dict[str, int] = {}

    def push(self, samples: Any, events: Iterable[int] | None = None) -> list[Prediction]:
        """Takes the next samples, and gives the predictions that are now complete.

        Args:
            samples: As channels × time. NaN stands for a lost sample.
            events: Sample numbers from the stream's start, the first being 0. An event may come
                before its samples, or up to a minute after its epoch.

        Raises:
            StudyError: The chunk does not suit the stream, which stays as it was.
            RunError: The engine has ended, and the stream with it.
        """
        chunk = _samples.numbers(samples)
        if chunk.size == 0:
            chunk = chunk.reshape(0, 0)
        elif chunk.ndim != 2:
            raise StudyError(f"A chunk must be channels × time, but has the shape {chunk.shape}.")
        return self._ask(samples=chunk, events=_samples.sample_numbers(events))

    def finish(self) -> list[Prediction]:
        """Ends the signal. A model that resamples reads past each epoch, so some may be left."""
        return self._ask(finish=True)

    def _ask(self, **arguments: Any) -> list[Prediction]:
        if not self._handle.is_alive:
            raise RunError(
                "This stream's engine has ended, or is another process's. Its filter and its count"
                " of samples are lost, so start a new one with model.stream()."
            )
        reply = _requests.call("model-push", stream=self._handle, **arguments)
        self.dropped = reply["dropped"]
        new, self._warned = reply["warnings"][self._warned :], len(reply["warnings"])
        for text in new:
            warnings.warn(text, stacklevel=3)
        return [
            Prediction(p for p in zip(table["columns"], row, strict=True) if p[0] not in _OF_FILES)
            for table in reply["tables"]
            for row in table["rows"]
        ]
