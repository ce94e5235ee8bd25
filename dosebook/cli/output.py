"""Printing: plain text that wraps, tables, progress and strict JSON."""

import json
import math
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from ..codegen.documents import model
from ..equations import Equation, Finding
from ..equations.core.evidence import evidence

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _width() -> int:
    return min(shutil.get_terminal_size((120, 24)).columns, 120)


def inert(text: str) -> str:
    """A user's text must not drive the terminal."""
    return _CONTROL.sub("?", text)


def say(text: str = "", indent: int = 0, style: str = "") -> None:
    """A paragraph. It is wrapped only for a terminal, so that a line can be searched for."""
    margin = " " * indent
    text = margin + inert(text) if text else ""
    if sys.stdout.isatty():
        text = textwrap.fill(
            text,
            _width(),
            subsequent_indent=margin + "  ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        Console(highlight=False, soft_wrap=True).print(Text(text, style))
    else:
        print(text)


def heading(text: str) -> None:
    say()
    say(text, style="bold")


def complain(text: str) -> None:
    print(inert(text), file=sys.stderr)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], right: Iterable[int] = ()) -> None:
    """Columns; those in ``right`` hold numbers. A cell is folded, never cut short."""
    numeric, cells = set(right), [[inert(cell) for cell in row] for row in rows]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for at, title in enumerate(header):
        longest_word = max((len(word) for row in cells for word in row[at].split()), default=0)
        justify: Any = "right" if at in numeric else "left"
        grid.add_column(
            Text(inert(title)), justify=justify, overflow="fold", min_width=min(longest_word, 44)
        )
    for row in cells:
        grid.add_row(*map(Text, row))
    console = Console(highlight=False, width=_width() if sys.stdout.isatty() else 400)
    with console.capture() as captured:
        console.print(grid, crop=False)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_table(block: model.Table) -> None:
    """A table of the document model."""
    numeric = [at for at, column in enumerate(block.columns) if column.numeric]
    table(
        [column.title for column in block.columns],
        [list(map(model.plain_text, row)) for row in block.rows],
        numeric,
    )


def strict(value: Any) -> Any:
    """The value with null for each infinity and NaN, which JSON does not have."""
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def emit(report: Any) -> None:
    print(json.dumps(strict(report), indent=2, allow_nan=False))


@contextmanager
def progress(task: str) -> Iterator[Callable[[float], None]]:
    """A bar on standard error, if that is a terminal. Call the result with the share done."""
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    with Progress(
        *columns,
        console=console,
        transient=True,
        disable=not console.is_terminal,
        redirect_stdout=False,
    ) as bar:
        key = bar.add_task(task, total=None)
        yield lambda share: bar.update(key, total=1, completed=share)


def finding_json(equation: Equation, finding: Finding) -> dict[str, str]:
    proof = " ".join(evidence(equation, finding))
    return {"equation": equation.id, "kind": finding.kind, "text": finding.text, "evidence": proof}


def show_caveats(warnings: Iterable[str], findings: Iterable[tuple[Equation, Finding]]) -> None:
    """What a result's reader must also know, gravest first."""
    lines = [(f"Warning: {text}", "yellow") for text in warnings]
    for equation, finding in sorted(findings, key=lambda pair: pair[1].kind == "note"):
        style = "dim" if finding.kind == "note" else "yellow"
        lines.append((f"{finding.kind.capitalize()} on {equation.id}: {finding.text}", style))
    if lines:
        say()
    for text, style in lines:
        say(text, style=style)
