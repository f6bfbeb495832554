"""Turns the time stamps of a live signal and its markers into sample numbers."""

from typing import Any

import numpy as np

SECONDS_KEPT = 70
# A longer gap is filled only so far, which is longer than any epoch.
LONGEST_GAP = 60
# A step back by more seconds is a new clock, and not jitter.
LONGEST_JITTER = 1


class Timeline:
    """The stamps of the latest samples, with those of the samples that were lost.

    A step between stamps is a gap if it is half a sample too long. Some sources stamp a chunk when
    it arrives. Their steps are also too short at times, and twice the shortfall is allowed for.

    Attributes:
        count: The samples so far.
        lost: Those of them that stand for lost ones.
    """

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._stamps: Any = np.empty(0)
        self._last: float | None = None
        self._jitter = 0.0
        self._is_broken = False
        self.count = 0
        self.lost = 0

    def reconnect(self, shift: float) -> None:
        """Notes a break, after which the source's clock is ahead by so many seconds."""
        self._stamps = self._stamps + shift
        if self._last is not None:
            self._last += shift
            self._is_broken = True

    def fill(self, samples: Any, stamps: Any) -> Any:
        """A chunk of channels × time, with NaN for the samples that were lost before or in it."""
        before = np.r_[stamps[0] - 1 / self._rate if self._last is None else self._last, stamps]
        excess = np.diff(before) * self._rate - 1
        is_reset = excess < -LONGEST_JITTER * self._rate
        is_break = is_reset.copy()
        is_break[0] |= self._is_broken
        fading = 0.5 ** (len(stamps) / self._rate / SECONDS_KEPT)
        self._jitter = max(self._jitter * fading, -excess[~is_break].min(initial=0))
        missing = np.where(excess > 0.5 + 2 * self._jitter, np.rint(excess), 0)
        missing = np.clip(missing, is_break, LONGEST_GAP * self._rate).astype(int)
        places = np.cumsum(missing + 1) - 1
        filled = np.full((len(samples), places[-1] + 1), np.nan)
        filled[:, places] = samples
        times = np.interp(np.arange(places[-1] + 1), np.r_[-1, places], before)
        kept = np.r_[self._stamps, times]
        if is_reset.any():
            kept = times[places[is_reset][-1] :]
        self._stamps = np.maximum.accumulate(kept[-int(SECONDS_KEPT * self._rate) :])
        self._last, self._is_broken = float(stamps[-1]), False
        self.count += filled.shape[1]
        self.lost += int(missing.sum())
        return filled

    def has_reached(self, stamp: float) -> bool:
        return len(self._stamps) > 0 and bool(stamp <= self._stamps[-1])

    def sample_at(self, stamp: float) -> int | None:
        """The sample nearest to a time that it has reached; None if that is too long ago."""
        if stamp < self._stamps[0] - 0.5 / self._rate:
            return None
        after = int(np.searchsorted(self._stamps, stamp))
        if after > 0 and stamp - self._stamps[after - 1] < self._stamps[after] - stamp:
            after -= 1
        return self.count - len(self._stamps) + after

    def stamp_of(self, sample: int) -> float:
        """By the nominal rate, for a sample that is not among those kept."""
        place = sample - self.count + len(self._stamps)
        nearest = min(max(place, 0), len(self._stamps) - 1)
        return float(self._stamps[nearest] + (place - nearest) / self._rate)
