"""The ``dosebook`` command. Each command imports what it needs only when it runs."""

import io
import os
import sys
from collections.abc import Sequence

from .commands import app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. 0 is fine, 1 is a fault found or no solution, and 2 is bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # an old console has no µ
    try:
        app(arguments, prog_name="dosebook")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ValueError as error:
        from ..equations import DosebookError
        from .output import complain

        if not isinstance(error, DosebookError):
            raise
        complain(f"Error: {error}")
        return 2
    return 0
