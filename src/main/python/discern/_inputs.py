"""Where a run's live estimators and data are kept: with its results, so that its rows replay."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from discern._engine import StudyError


class Inputs:
    """Entries are named by their contents, so none is ever changed under the rows that used it."""

    def __init__(self, results: Path) -> None:
        if results.exists() and not results.is_dir():
            raise StudyError(f"{results}: this is a file. Name a folder with out=.")
        self.folder = results / "_state" / "inputs"
        self._new: list[Path] = []

    def add(self, name: str, write: Callable[[Path], object]) -> Path:
        """The file or folder of a name, which `write` makes unless it is there."""
        entry = self.folder / name
        if not entry.exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            staged = self.folder / f".{uuid.uuid4()}"
            try:
                write(staged)
                os.replace(staged, entry)
            except OSError:
                if not entry.exists():  # Else another thread or process has written it meanwhile.
                    raise
            finally:
                _remove(staged)
            self._new.append(entry)
        return entry

    def __enter__(self) -> "Inputs":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        """A study that is refused leaves nothing behind, unless another run may need it."""
        if not isinstance(error, StudyError) or any(self.folder.parent.glob("claims/*")):
            return
        manifests = self.folder.parent.glob("manifest/*.json")
        recorded = "".join(file.read_text(encoding="utf-8") for file in manifests)
        for entry in self._new:
            if entry.name not in recorded:
                _remove(entry)
        with contextlib.suppress(OSError):
            for folder in (self.folder, *self.folder.parents[:2]) if self._new else ():
                folder.rmdir()


def _remove(entry: Path) -> None:
    if entry.is_dir():
        shutil.rmtree(entry)
    else:
        entry.unlink(missing_ok=True)
