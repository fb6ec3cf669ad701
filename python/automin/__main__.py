"""The ``automin`` command."""

import os
import sys
from typing import NoReturn

from . import _native
from ._control import command


def main() -> NoReturn:
    """Runs the command that the process's arguments name."""
    script = os.path.abspath(sys.argv[0])
    program = (command() or "automin") if script.endswith(".py") else script
    # Threads of the command may still run, so the interpreter is not shut down around them.
    os._exit(_native.command_line(["automin", *sys.argv[1:]], program))


if __name__ == "__main__":
    main()
