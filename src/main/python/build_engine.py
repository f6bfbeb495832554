"""Puts the Java engine into the wheel, and has Maven build it first if it is missing or stale."""

import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PLATFORMS = ("linux-x86_64", "macosx-arm64", "windows-x86_64")


class EngineHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # It runs the checkout's launcher.
        root = Path(self.root)
        jar = root / "target" / "discern.jar"
        if not _is_whole(jar) or _last_edit(root) > jar.stat().st_mtime:
            _build(root)
        files = {jar: "discern.jar"}
        for file in [*root.glob("conf/*.options"), *root.glob("conf/*.properties")]:
            files[file] = f"conf/{file.name}"
        for file in root.glob("jobs/*.yaml"):
            files[file] = f"jobs/{file.name}"
        for file, name in files.items():
            build_data["force_include"][str(file)] = f"discern/engine/{name}"


def _is_whole(jar: Path) -> bool:
    """A killed build leaves a jar without libraries, and the launcher's lacks other systems'."""
    if not zipfile.is_zipfile(jar):
        return False
    with zipfile.ZipFile(jar) as archive:
        folders = {name.rpartition("/")[0] for name in archive.namelist()}
    return all(f"org/bytedeco/openblas/{name}" in folders for name in _PLATFORMS)


def _last_edit(root: Path) -> float:
    sources = [root / "pom.xml", *root.glob("src/main/java/**/*")]
    sources += root.glob("src/main/resources/**/*")
    return max(s.stat().st_mtime for s in sources if "__pycache__" not in s.parts)


def _build(root: Path) -> None:
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError(
            "Building discern from its source needs Maven and a JDK, 17 or later."
            " A wheel needs only Java."
        )
    # Maven would keep the copies of resources that have been deleted.
    shutil.rmtree(root / "target" / "classes", ignore_errors=True)
    options = ["-B", "-q", "-Dmaven.test.skip=true", "-Dassembly.skipAssembly=true"]
    subprocess.run([maven, *options, "package"], cwd=root, check=True)
