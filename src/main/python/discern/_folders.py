"""Where the results of a study that is given as a dict go, if the call names no folder."""

import contextlib
import itertools
import os
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path

from discern._engine import StudyError

_MARKER = ".call"


def run_in_own_folder(usual: Path, is_named: bool, call: str, run: Callable[[Path], None]) -> Path:
    """Runs into the usual folder, or beside it if that holds other results, and says where.

    A study with a name extends the usual folder where it can. One without a name shares a folder
    only with an equal call, so that it never changes the results that another call has given.

    Args:
        call: A hash of the study, its data and its estimators.
    """
    beside = (f"{usual}-{call[:8]}" + (f"-{n}" if n > 1 else "") for n in itertools.count(1))
    for folder in itertools.chain([usual], map(Path, beside)):
        had_parent = folder.parent.exists()
        is_new = _create(folder, call)
        if is_named or _caller_of(folder) in (call, None):
            try:
                run(folder)
                break
            except StudyError as refusal:
                # Only a new folder shows whether the study itself is at fault.
                if is_new and "another run is writing" not in str(refusal):
                    with contextlib.suppress(OSError):
                        if os.listdir(folder) == [_MARKER]:
                            shutil.rmtree(folder)
                        if not had_parent:
                            folder.parent.rmdir()
                    raise
    return folder


def _create(folder: Path, call: str) -> bool:
    """Makes a folder and its marker in one step, unless another thread or process is first."""
    if folder.exists():
        return False
    staged = folder.with_name(f".{uuid.uuid4()}")
    staged.mkdir(parents=True)
    (staged / _MARKER).write_text(call)
    try:
        staged.rename(folder)
    except OSError:
        shutil.rmtree(staged)
        return False
    return True


def _caller_of(folder: Path) -> str | None:
    """None for a folder that the command or an earlier release has made."""
    marker = folder / _MARKER
    return marker.read_text() if marker.is_file() else None
