"""Makes target/python-NAME with the packages of conf/requirements-NAME.txt, unless it has them."""

import fcntl
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
# Only what is imported gets compiled, which is a small part of what is installed.
IMPORTS = "import matplotlib.pyplot, mne.decoding, pandas, pyriemann.classification, pytest"


def main(name):
    home = ROOT / "target" / f"python-{name}"
    requirements = ROOT / "conf" / f"requirements-{name}.txt"
    wanted = requirements.read_text() + (ROOT / "conf" / "requirements-test.txt").read_text()
    installed = home / "requirements.txt"
    home.parent.mkdir(exist_ok=True)
    with home.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not installed.is_file() or installed.read_text() != wanted:
            venv.create(home, clear=True, symlinks=True, with_pip=True)
            # -E, since PYTHONDONTWRITEBYTECODE may be set.
            python = [home / "bin" / "python", "-E"]
            install = ["-m", "pip", "install", "-q", "--no-compile", "-r", requirements]
            subprocess.run([*python, *install], check=True)
            subprocess.run([*python, "-c", IMPORTS], check=True)
            installed.write_text(wanted)


if __name__ == "__main__":
    main(sys.argv[1])
