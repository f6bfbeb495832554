"""`discern live`: scores a signal on Lab Streaming Layer, and publishes the predictions there."""

import argparse
import json
import signal
import sys
import threading
import time
import warnings
from collections import Counter, deque
from collections.abc import Sequence
from typing import Any

import numpy as np

from discern._engine import RunError, StudyError
from discern._models import Model, load
from discern._streams import Prediction
from discern._timeline import SECONDS_KEPT, Timeline
from discern._wording import not_scored

_SECONDS_TO_CONNECT = 5
_SECONDS_TO_WAIT = 0.02
_MOST_WAITING_MARKERS = 10_000


def main(words: Sequence[str]) -> int:
    """Runs until it is interrupted, and gives the exit status."""
    parser = argparse.ArgumentParser(prog="discern live", description=__doc__.partition(": ")[2])
    add = parser.add_argument
    add("model", metavar="MODEL", help="the model file")
    add("--eeg", required=True, metavar="NAME", help="the signal's stream")
    add("--markers", metavar="NAME", help="the stream of events")
    add("--events", metavar="A,B", help="the markers to score (default: all)")
    add("--every", type=float, metavar="SECONDS", help="slide a window by so many seconds")
    add("--unit", help="V, mV, uV or nV (default: the stream's, or else the training data's)")
    add("--name", default="discern", help="the stream of predictions (default: discern)")
    add("--python", nargs="?", const=True, default=False, help="run the model's Python code")
    options = parser.parse_args(words)
    if options.markers is None and (options.every is None or options.events):
        parser.error("name the stream of events with --markers, or slide a window with --every")
    try:
        import pylsl
    except (ImportError, RuntimeError) as error:
        _say(f"live needs pylsl ({error}). Install it with: pip install pylsl")
        return 1
    stop = threading.Event()
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: stop.set())
    warnings.showwarning = lambda message, *_, **__: _say(f"Warning: {message}")
    try:
        model = load(options.model, python=options.python)
        model.stream(every=options.every)  # One that cannot work live is refused before any wait.
        _run(pylsl, model, options, stop)
    except (StudyError, RunError) as error:
        _say(str(error))
        return 2 if isinstance(error, StudyError) else 1
    return 0


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class _Source:
    """The stream of a name, which is found again whenever it has been lost.

    Attributes:
        info: Its description, once it has been found.
        offset: What turns its time stamps into those of this machine.
    """

    def __init__(self, lsl: Any, name: str) -> None:
        self._lsl = lsl
        self._name = name
        self._resolver = lsl.ContinuousResolver(forget_after=2)
        self._inlet: Any = None
        self._gone = ""
        self.info: Any = None
        self.offset = 0.0
        _say(f"Waiting for the stream {name!r}.")

    def connect(self) -> bool:
        """Whether it has been found just now."""
        if self._inlet is not None:
            return False
        found = [info for info in self._resolver.results() if info.name() == self._name]
        # The resolver remembers a lost source for a while.
        found = [info for info in found if info.uid() != self._gone]
        if not found:
            if all(info.uid() != self._gone for info in self._resolver.results()):
                self._gone = ""
            return False
        if len(found) > 1 and self.info is None:
            raise StudyError(f"{len(found)} streams are called {self._name!r}. Rename or end one.")
        inlet = self._lsl.StreamInlet(found[0], recover=False)
        try:
            info = inlet.info(_SECONDS_TO_CONNECT)
            offset = inlet.time_correction(_SECONDS_TO_CONNECT)
            inlet.open_stream(_SECONDS_TO_CONNECT)
        except (self._lsl.util.LostError, self._lsl.util.TimeoutError):
            return False
        self._inlet, self.info, self.offset = inlet, info, offset
        _say(f"Connected to {self._name!r}.")
        return True

    def pull(self, seconds: float) -> tuple[list[Any], list[float]]:
        """The samples that have come, with their stamps. It waits so long for the first."""
        if self._inlet is None:
            time.sleep(seconds)
            return [], []
        try:
            first, stamp = self._inlet.pull_sample(seconds)
            if stamp is None:
                return [], []
            self.offset = self._inlet.time_correction(_SECONDS_TO_CONNECT)
            rest, stamps = self._inlet.pull_chunk(0.0)
            return [first, *rest], [stamp, *stamps]
        except (self._lsl.util.LostError, self._lsl.util.TimeoutError):
            self._inlet, self._gone = None, self.info.uid()
            _say(f"Lost {self._name!r}. Waiting for it to come back.")
            return [], []


def _signal_of(info: Any, model: Model, unit: str | None) -> dict[str, Any]:
    """The arguments of `Model.stream` for a stream's description."""
    if info.nominal_srate() <= 0:
        raise StudyError(f"--eeg {info.name()}: this stream has no regular sample rate.")
    labels, units = [], []
    channel = info.desc().child("channels").child("channel")
    while not channel.empty():
        labels.append(channel.child_value("label"))
        units.append(channel.child_value("unit"))
        channel = channel.next_sibling("channel")
    is_named = any(labels) and not all(name.isdigit() for name in model.channels)
    needed = {name.casefold() for name in model.channels}
    stated = {
        own
        for label, own in zip(labels, units, strict=True)
        if own and (not is_named or label.casefold().strip(". ") in needed)
    }
    if unit is None and len(stated) > 1:
        raise StudyError(f"--eeg {info.name()}: it has the units {sorted(stated)}. Give --unit.")
    if not is_named:
        _say("The channels are matched by position, since the stream or the model names none.")
    unit = unit or next(iter(stated), None)
    # MNE-LSL gives a unit as the power of ten of a volt.
    unit = {"0": "V", "-3": "mV", "-6": "uV", "-9": "nV"}.get(unit or "", unit)
    return {
        "channels": labels if is_named else None,
        "sample_rate": info.nominal_srate(),
        "unit": unit,
    }


def _text_of(marker: Any) -> str:
    return str(int(marker) if isinstance(marker, float) and marker.is_integer() else marker).strip()


def _run(lsl: Any, model: Model, options: argparse.Namespace, stop: threading.Event) -> None:
    outlet = lsl.StreamOutlet(
        lsl.StreamInfo(options.name, "Predictions", 1, 0, "string", f"discern:{options.name}")
    )
    eeg = _Source(lsl, options.eeg)
    markers = _Source(lsl, options.markers) if options.markers else None
    session: _Session | None = None
    wanted = options.events and {name.strip() for name in options.events.split(",")}
    # Each marker's time on this machine's clock, and its text.
    waiting: deque[tuple[float, str]] = deque(maxlen=_MOST_WAITING_MARKERS)
    while not stop.is_set():
        offset = eeg.offset
        if eeg.connect():
            described = _signal_of(eeg.info, model, options.unit)
            session = session or _Session(model, described, options.every, outlet)
            if described != session.signal:
                raise StudyError(f"--eeg {options.eeg}: it came back as another signal.")
            session.timeline.reconnect(offset - eeg.offset)
        samples, stamps = eeg.pull(_SECONDS_TO_WAIT)
        if markers is not None:
            markers.connect()
            for values, stamp in zip(*markers.pull(0.0), strict=True):
                text = _text_of(values[0])
                if text in wanted if wanted else text:
                    waiting.append((stamp + markers.offset, text))
        if session is not None and (stamps or waiting):
            session.push(samples, stamps, waiting, eeg.offset)
    if session is not None:
        session.finish(len(waiting), eeg.offset)


class _Session:
    """One signal on its way through the model and out."""

    def __init__(self, model: Model, about: dict[str, Any], every: float | None, outlet: Any):
        self.signal = about
        self.timeline = Timeline(about["sample_rate"])
        self._stream = model.stream(every=every, **about)
        self._outlet = outlet
        self._markers: dict[int, str] = {}
        self._counts: Counter[str] = Counter()

    def push(
        self, samples: Any, stamps: list[float], waiting: deque[tuple[float, str]], offset: float
    ) -> None:
        """Takes from `waiting` the markers that the signal has reached."""
        chunk = self.timeline.fill(np.array(samples, float).T, np.array(stamps)) if stamps else []
        events = []
        for _ in range(len(waiting)):
            stamp, text = waiting.popleft()
            if not self.timeline.has_reached(stamp - offset):
                waiting.append((stamp, text))
            elif (sample := self.timeline.sample_at(stamp - offset)) is None:
                self._counts["late"] += 1
                warnings.warn("A marker is older than the signal that is kept.", stacklevel=1)
            else:
                events.append(sample)
                self._markers[sample] = text
        self._publish(self._stream.push(chunk, events), offset)
        if events:
            oldest = self.timeline.count - SECONDS_KEPT * self.signal["sample_rate"]
            self._markers = {n: text for n, text in self._markers.items() if n >= oldest}

    def _publish(self, predictions: list[Prediction], offset: float) -> None:
        for prediction in predictions:
            sample = round(prediction.onset * self.signal["sample_rate"])
            text = json.dumps(prediction | {"marker": self._markers.get(sample)})
            self._outlet.push_sample([text], self.timeline.stamp_of(sample) + offset)
            print(text, flush=True)
            self._counts["published"] += 1

    def finish(self, unreached: int, offset: float) -> None:
        self._publish(self._stream.finish(), offset)
        _say(f"Predictions: {self._counts['published']}. Lost samples: {self.timeline.lost}.")
        outside = {"their markers lie outside the signal": self._counts["late"] + unreached}
        for why, count in (self._stream.dropped | outside).items():
            if count:
                _say(not_scored(count, why))
