"""Pandoc's document tree, in which text cannot be mistaken for markup."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from dosebook.equations import DosebookError

from ..pandoc import run_pandoc
from .model import Document, Formula, Math

Node = dict[str, Any]
_SEPARATOR = "@@@"


def node(kind: str, content: Any = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def math_node(latex: str, displayed: bool) -> Node:
    return node("Math", [node("DisplayMath" if displayed else "InlineMath"), latex])


def convert(blocks: Iterable[Node], target: str, *options: str, meta: Node | None = None) -> bytes:
    """The blocks in another format. A formula that pandoc cannot convert is an error."""
    tree = {"pandoc-api-version": [1, 23], "meta": meta or {}, "blocks": list(blocks)}
    return run_pandoc(
        json.dumps(tree).encode(),
        "json",
        target,
        f"writing {target}",
        "--fail-if-warnings",
        *options,
    )


def converted_mathematics(
    document: Document, target: str, *options: str, respell: Callable[[str], str] = str
) -> dict[str, str]:
    """Each formula and symbol of the document in another notation, by its LaTeX; in one run."""
    found = {
        item.latex: isinstance(item, Formula)
        for item in sorted(document.mathematics(), key=lambda item: not isinstance(item, Math))
    }
    separator = node("RawBlock", [target, _SEPARATOR])
    blocks = [
        block
        for latex, displayed in found.items()
        for block in (node("Plain", [math_node(respell(latex), displayed)]), separator)
    ]
    pieces = (
        convert(blocks, target, "--wrap=none", *options).decode().split(_SEPARATOR)[:-1]
        if found
        else []
    )
    if len(pieces) != len(found):
        raise DosebookError(f"pandoc did not convert every formula to {target}")
    return {latex: piece.strip() for latex, piece in zip(found, pieces, strict=True)}
