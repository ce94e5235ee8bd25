"""Breaks long lines of generated code where a person would."""

import re
from collections.abc import Iterator

WIDTH = 100
_INDENT = "    "
# Loosest first. A line breaks after a comma, and before anything else.
_BREAKS = (r", ", r" for ", r" and ", r" [<>]=? ", r" [-+] ", r" / ", r" \* ")
_STRING = r'"(?:[^"\\]|\\.)*"'


def statement(head: str, expression: str, depth: int = 1, tail: str = "") -> str:
    """``head`` and then the expression, in brackets over several lines if one will not hold it."""
    indent = _INDENT * depth
    if len(line := f"{indent}{head}{expression}{tail}") <= WIDTH:
        return line
    if len(_split(expression)) == 1 and expression[-1] in ")]":
        return "\n".join(_opened(head + expression, depth)) + tail
    return "\n".join([f"{indent}{head}(", *_lines(expression, depth + 1), f"{indent}){tail}"])


def _lines(code: str, depth: int) -> list[str]:
    indent = _INDENT * depth
    if len(indent + code) <= WIDTH:
        return [indent + code]
    parts = _split(code)
    if len(parts) == 1:
        return _opened(code, depth)
    packed = [parts[0]]
    for part in parts[1:]:
        fits = len(f"{indent}{packed[-1]} {part}") <= WIDTH
        if fits and (part[0] == "*" or packed[-1].endswith(",")):
            packed[-1] += f" {part}"
        else:
            packed.append(part)
    return [line for part in packed for line in _lines(part, depth)]


def _depths(code: str) -> Iterator[int]:
    """The depth of brackets after each character. Inside a string, it is never zero."""
    depth = 0
    for match in re.finditer(f"{_STRING}|.", code):
        depth += (match[0] in ("(", "[", "{")) - (match[0] in (")", "]", "}"))
        yield from [depth + 1] * (len(match[0]) - 1)
        yield depth


def _split(code: str) -> list[str]:
    depths = list(_depths(code))
    lambda_body = code.index(": ") if code.startswith("lambda") else 0
    for pattern in _BREAKS:
        found = (m for m in re.finditer(pattern, code) if m.start() > lambda_body)
        if cuts := [m.start() + (pattern == ", ") for m in found if depths[m.start()] == 0]:
            ends = zip([0, *cuts], [*cuts, len(code)], strict=True)
            return [code[start:stop].strip() for start, stop in ends]
    return [code]


def _opened(code: str, depth: int) -> list[str]:
    """The code with the inside of its longest bracket on lines of its own."""
    indent, spans, start = _INDENT * depth, [], 0
    depths = [0, *_depths(code)]
    for place, character in enumerate(code):
        if character in "([{" and depths[place] == 0:
            start = place
        elif character in ")]}" and depths[place + 1] == 0:
            spans.append((place - start, start, place))
    if not spans or max(spans)[0] < 20:
        return [indent + code]
    _, start, stop = max(spans)
    inside = _lines(code[start + 1 : stop], depth + 1)
    return [indent + code[: start + 1], *inside, indent + code[stop:]]
