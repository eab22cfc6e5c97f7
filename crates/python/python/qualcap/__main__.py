"""The `qualcap` command."""

import signal
import sys

from . import _native
from ._solving import installation


def main() -> int:
    # Python's own handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.argv[1:2] == ["--plugin-worker"]:
        # A Rust program that embeds the driver takes any `qualcap` on PATH for its worker.
        _native.become_worker(sys.argv[-1])
    return _native.command_line(["qualcap", *sys.argv[1:]], installation())


if __name__ == "__main__":
    sys.exit(main())
