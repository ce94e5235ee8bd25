"""Runs the pandoc that the extra ``office`` installs."""

import subprocess

from dosebook.equations import DosebookError

from .extras import office

TIME_LIMIT_SECONDS = 120


def run_pandoc(content: bytes, source: str, target: str, purpose: str, *options: str) -> bytes:
    """Convert between two of pandoc's formats."""
    try:
        program = office("pypandoc", purpose).get_pandoc_path()
        command = [program, "--from", source, "--to", target, "--output", "-", *options]
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=TIME_LIMIT_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise DosebookError(f"{purpose} took more than {TIME_LIMIT_SECONDS} seconds") from None
    except OSError as error:
        raise DosebookError(f"{purpose} needs pandoc, which did not start: {error}") from None
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().splitlines() or ["no reason given"]
        raise DosebookError(f"{purpose} failed in pandoc: {reason[0]}")
    return done.stdout
