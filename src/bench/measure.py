"""Runs a command and measures it with all its child processes."""

import contextlib
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

SAMPLE_SECONDS = 0.25


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    busy: float
    """The median share of all cores in use, over the samples."""

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU,"
            f" {self.peak_mb:.0f} MB, {self.busy:.0%} busy"
        )


def cpu_seconds() -> float:
    """What the child processes that have ended took."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def resident_mb(process: psutil.Process) -> float:
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        total = sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
    return total / 2**20


def measure(*command: str | Path | int) -> Measured:
    peak, loads = 0.0, []
    psutil.cpu_percent()
    began, used = time.perf_counter(), cpu_seconds()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL) as child:
        process = psutil.Process(child.pid)
        while True:
            try:
                child.wait(SAMPLE_SECONDS)
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, resident_mb(process))
                loads.append(psutil.cpu_percent() / 100)
    seconds = time.perf_counter() - began
    if child.returncode:
        raise SystemExit(f"{command} ended with status {child.returncode}")
    busy = sorted(loads)[len(loads) // 2] if loads else 0
    return Measured(seconds, cpu_seconds() - used, peak, busy)
