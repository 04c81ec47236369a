"""The `expressdb` command, which is the program that the package carries."""

import os
import signal
import sys

from ._commands import PROGRAM


def main() -> None:
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(PROGRAM, ["expressdb", *sys.argv[1:]])


if __name__ == "__main__":
    main()
