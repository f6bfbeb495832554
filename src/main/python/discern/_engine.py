"""Finds the Java engine, and says how to start it."""

import contextlib
import difflib
import importlib.util
import os
import re
import shlex
import shutil
from pathlib import Path

_PACKAGED = Path(__file__).resolve().parent / "engine"
# The source tree, in a checkout or in the archive, has the same files beside its launcher.
HOME = _PACKAGED if _PACKAGED.is_dir() else _PACKAGED.parent.joinpath("../../../..").resolve()


class StudyError(ValueError):
    """The study or its data is at fault. The message names the file, the place and the cause."""


class RunError(RuntimeError):
    """The engine could not start or finish. The rows that it has stored are kept."""


def job(name: str) -> Path:
    """The study file of a job that comes with discern, such as `ilda-vs-covlda`."""
    jobs = {file.stem: file for file in (HOME / "jobs").glob("*.yaml")}
    if name not in jobs:
        near = difflib.get_close_matches(name, jobs) or sorted(jobs)
        raise StudyError(f"There is no job {name!r}. Did you mean one of {', '.join(near)}?")
    return jobs[name]


def command(*words: str) -> list[str]:
    """What starts the engine with these arguments."""
    if _is_built_here():
        return [str(HOME / "discern"), *words]
    options = ["jvm", "launcher", *(["engine"] if words == ("serve",) else [])]
    heap = os.environ.get("DISCERN_HEAP")
    return [
        _java(),
        *(f"@{HOME / 'conf' / name}.options" for name in options),
        *([f"-Xmx{heap}"] if heap else []),
        *shlex.split(os.environ.get("DISCERN_JAVA_OPTS", ""), posix=os.name == "posix"),
        "-cp",
        os.pathsep.join([*_own_classes(), *_paths("DISCERN_CLASSPATH")]),
        "discern.cli.Main",
        *words,
    ]


def files() -> list[tuple[str, int, int]]:
    """The path, size and time of each file whose change makes a running engine out of date."""
    places = [HOME / "discern.jar", *map(Path, _paths("DISCERN_CLASSPATH"))]
    if _is_built_here():
        own = ("pom.xml", "src/main/java", "src/main/resources", "target/discern.jar")
        places += [HOME / name for name in own]
    found = []
    for place in places:
        inside = os.walk(place.parent if place.name == "*" else place)
        paths = [os.path.join(folder, name) for folder, _, names in inside for name in names]
        for path in paths or [str(place)]:
            if not path.endswith(".pyc") and (place.name != "*" or path.endswith(".jar")):
                with contextlib.suppress(OSError):
                    status = os.stat(path)
                    found.append((path, status.st_size, status.st_mtime_ns))
    return found


def _is_built_here() -> bool:
    """Whether this is a checkout, whose launcher builds what has changed."""
    return (HOME / "pom.xml").is_file() and not _paths("DISCERN_CLASSES")


def _paths(variable: str) -> list[str]:
    entries = os.environ.get(variable, "").split(os.pathsep)
    return [os.path.abspath(entry) for entry in entries if entry]


def _own_classes() -> list[str]:
    """discern and Spark. The project's tests name them in DISCERN_CLASSES, and so need no jar."""
    return _paths("DISCERN_CLASSES") or [str(HOME / "discern.jar"), str(_spark_jars() / "*")]


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        where = f"in JAVA_HOME ({home})" if home else "on the PATH"
        raise RunError(f"Java 17 to 23 is needed, and there is none {where}.")
    release = Path(java).resolve().parent.parent / "release"
    stated = re.search(r'JAVA_VERSION="(\d+)', release.read_text() if release.is_file() else "")
    if stated and not 17 <= int(stated[1]) <= 23:
        raise RunError(f"Spark needs Java 17 to 23, and {java} is {stated[1]}. Set JAVA_HOME.")
    return java


def _spark_jars() -> Path:
    if (HOME / "lib").is_dir():
        return HOME / "lib"
    spec = importlib.util.find_spec("pyspark")
    jars = Path(spec.origin).parent / "jars" if spec and spec.origin else None
    if jars is None or not jars.is_dir():
        raise RunError("Spark is missing. Install it with: pip install 'pyspark==4.0.*'")
    return jars


def environment() -> dict[str, str]:
    variables = dict(os.environ, OPENBLAS_NUM_THREADS="1")
    # Java decodes arguments and file names by the locale, and the POSIX one has no accents.
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C")
    if locale in ("C", "POSIX"):
        variables["LC_ALL"] = "C.UTF-8"
    return variables
