"""The `discern` command."""

import os
import subprocess
import sys

from discern import _engine


def main() -> None:
    try:
        command = _engine.command(*sys.argv[1:])
    except _engine.RunError as error:
        sys.exit(f"discern: {error}")
    if os.name != "posix":
        sys.exit(subprocess.call(command, env=_engine.environment()))
    # The JVM takes this process's place, so signals and the exit status are its own.
    os.execve(command[0], command, _engine.environment())


if __name__ == "__main__":
    main()
