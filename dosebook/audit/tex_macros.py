"""Expands the macros that a LaTeX file defines, to a bounded depth and size."""

import re

from ..equations import DosebookError

MAX_GROWTH = 10_000_000  # characters

_GROUP = r"\{((?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]{0,200}\}){0,200}\}){0,200})\}"
_DEFINITION = re.compile(
    rf"\\(?:(?:re)?newcommand\*?|def)\{{?(\\[A-Za-z]+)\}}?(?:\[([1-9])\]|((?:#[1-9])+))?{_GROUP}"
)
_ARGUMENT = re.compile(_GROUP)
_COMMAND = re.compile(r"\\[A-Za-z]+")
_MOST_DEPTH = 4


def expand_macros(text: str) -> str:
    macros = {
        name: (int(count or len(marks) // 2), body)
        for name, count, marks, body in _DEFINITION.findall(text)
    }
    expander = _Expander(macros)
    return expander.expanded(_DEFINITION.sub("", text), 0) if macros else text


class _Expander:
    def __init__(self, macros: dict[str, tuple[int, str]]) -> None:
        self.macros, self.growth = macros, 0

    def expanded(self, text: str, depth: int) -> str:
        parts, position = [], 0
        for command in _COMMAND.finditer(text):
            if command.start() < position or command[0] not in self.macros:
                continue
            (count, body), end = self.macros[command[0]], command.end()
            arguments: list[str] = []
            while len(arguments) < count and (group := _ARGUMENT.match(text, end)):
                arguments.append(group[1])
                end = group.end()
            if len(arguments) == count:
                # A space keeps \log\Kow from becoming \logK.
                gap = " " * text[command.start() - 1 : command.start()].isalpha()
                parts += [
                    text[position : command.start()],
                    gap,
                    self._filled(body, arguments, depth),
                ]
                position = end
        return "".join(parts) + text[position:]

    def _filled(self, body: str, arguments: list[str], depth: int) -> str:
        by_mark = {f"#{count}": one for count, one in enumerate(arguments, 1)}
        filled = re.sub("#[1-9]", lambda mark: by_mark.get(mark[0], mark[0]), body)
        self.growth += len(filled) + 1
        if self.growth > MAX_GROWTH:
            raise DosebookError(f"its macros expand to more than {MAX_GROWTH:,} characters")
        return self.expanded(filled, depth + 1) if depth < _MOST_DEPTH else filled
