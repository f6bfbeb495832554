"""The `discern` command."""

import os
import signal
import subprocess
import sys

from discern import _engine


def main() -> None:
    if sys.argv[1:2] == ["live"]:
        from discern import _live

        sys.exit(_live.main(sys.argv[2:]))
    try:
        command = _engine.command(*sys.argv[1:])
    except _engine.RunError as error:
        sys.exit(f"discern: {error}")
    if os.name != "posix":
        # Ctrl-C reaches the JVM too, which then ends the run.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command, env=_engine.environment()))
    # The JVM takes this process's place, so signals and the exit status are its own.
    os.execve(command[0], command, _engine.environment())


if __name__ == "__main__":
    main()
