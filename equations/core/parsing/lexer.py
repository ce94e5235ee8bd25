"""Tokens to the grammar's terminals: numbers are read, names are formed and units set aside."""

import re
from collections.abc import Iterable
from fractions import Fraction

from .annotations import fraction_end, is_remark, stated_value, unit_end, unit_fraction
from .names import FUNCTIONS, NameReader, identifier
from .numbers import read_number
from .tokens import (
    FormulaError,
    Terminal,
    Token,
    Tokens,
    closing,
    kind_at,
    outermost,
    script_end,
    spelled,
    split_at,
)

_LISTS = ("if", "min", "max", "abs")
_TERMINALS = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "×": "TIMES", "/": "OVER", "^": "POWER"}
_TERMINALS |= {"(": "OPEN", "{": "OPEN", ")": "CLOSE", "}": "CLOSE", ",": "COMMA"}
_TERMINALS |= dict.fromkeys(("<", "<=", ">", ">="), "RELATION")
_ACCENTS = ("bar", "overline", "hat", "dot", "tilde")


class Lexer:
    """Reads one side of a formula. ``names`` are tried first.

    A strict lexer reads a declaration, where every token counts. Otherwise it reads a report,
    where a unit may follow any operand and an unknown symbol is still a symbol.
    """

    def __init__(
        self, names: Iterable[str], strict: bool, is_latex: bool, listed: Iterable[str] = ()
    ) -> None:
        self.names, self.strict, self.is_latex = frozenset(names), strict, is_latex
        self._reader = NameReader(self.names, strict, is_latex, frozenset(listed))
        self.out: list[Terminal] = []
        self.unit = ""
        self._values_stated = False

    def read(self, tokens: Tokens) -> list[Terminal]:
        # BW(15) is a product, unless the formula gives other symbols their values in that way too.
        after_names = (
            at
            for at, token in enumerate(tokens)
            if token.kind == "(" and kind_at(tokens, at - 1) in ("word", "}")
        )
        stated = (stated_value(tokens[at + 1 : closing(tokens, at)]) for at in after_names)
        self._values_stated = sum(value is not None for value in stated) > 1
        self._read(tokens)
        return self.out

    def _read(self, tokens: Tokens) -> None:
        index = 0
        while index < len(tokens):
            after = self._annotation(tokens, index) if self._follows_operand() else index
            if after == index:
                self.unit = ""
                after = self._next(tokens, index)
            elif kind_at(tokens, after) == "^" and self.out[-1].text != "F_x":
                place = tokens[after].position + 1
                raise FormulaError(f"the power at character {place} follows a unit or a remark")
            index = after

    def _follows_operand(self) -> bool:
        return bool(self.out) and self.out[-1].kind in ("NAME", "NUMBER", "CLOSE", "PI")

    def _emit(self, kind: str, token: Token, text: str = "", value: Fraction | None = None) -> None:
        self.out.append(Terminal(kind, text or token.text, token.position, value))

    def _annotation(self, tokens: Tokens, index: int) -> int:
        if self.strict or tokens[index].kind == "{":
            return index
        if (end := unit_end(tokens, index, self.names)) > index:
            self.unit = spelled(tokens[index:end])
            return end
        if (end := fraction_end(tokens, index)) and (
            unit := unit_fraction(tokens[index:end], self.names, bracketed=False)
        ):
            self.unit = unit
            return end
        if tokens[index].kind != "(":
            return index
        end, last = closing(tokens, index), self.out[-1]
        inside = tokens[index + 1 : end]
        if last.kind == "NAME" and (name := f"{last.text}_{spelled(inside)}") == "F_x":
            self.out[-1] = last._replace(text=name)  # the wind function, as US EPA prints it
            return end + 1
        if unit := unit_fraction(inside, self.names):
            self.unit = unit
            return end + 1
        stated = stated_value(inside) if last.kind == "NAME" and last.value is None else None
        if stated and (stated[1] or self._values_stated):
            self.out[-1] = last._replace(value=stated[0])
            return end + 1
        return end + 1 if is_remark(inside) else index

    def _next(self, tokens: Tokens, index: int) -> int:
        token = tokens[index]
        if self._is_point_for_times(tokens, index):
            self._emit("TIMES", token, ".")
            if token.kind == ".":
                return index + 1
            tokens = [*tokens[:index], token._replace(text=token.text[1:]), *tokens[index + 1 :]]
        if token.kind == "number":
            return self._number(tokens, index)
        if token.kind == "begin":
            end = closing(tokens, index)
            self._cases([row for row in split_at(tokens[index + 1 : end], "row") if row], token)
            return end + 1
        if token.kind in ("word", "command"):
            return self._word(tokens, index)
        if token.kind == "{" and (after := self._group(tokens, index)):
            return after
        if token.kind not in _TERMINALS:
            raise FormulaError(f"{token.text!r} at character {token.position + 1} is not expected")
        self._emit(_TERMINALS[token.kind], token, token.kind)
        return index + 1

    def _is_point_for_times(self, tokens: Tokens, index: int) -> bool:
        """As in C.IR.365. A full stop has space after it and none before."""
        token = tokens[index]
        if self.strict or not token.text.startswith(".") or not self._follows_operand():
            return False
        if token.kind == "number":
            return not token.spaced and self.out[-1].kind != "NUMBER"
        is_followed = kind_at(tokens, index + 1) in ("word", "number", "command", "(", "{")
        return is_followed and (token.spaced or not tokens[index + 1].spaced)

    def _group(self, tokens: Tokens, index: int) -> int | None:
        """Reads braces that do more than bracket: Word's {IR}_{s}, and TeX's {a \\over b}."""
        end = closing(tokens, index)
        inside = tokens[index + 1 : end]
        if kind_at(tokens, end + 1) == "_":
            self._read([*inside, *tokens[end + 1 : script_end(tokens, end + 1)]])
            return script_end(tokens, end + 1)
        for at, token in outermost(inside):
            if token[:2] == ("command", "over"):
                self._quotient(inside[:at], inside[at + 1 :], token)
                return end + 1
        return None

    def _number(self, tokens: Tokens, index: int) -> int:
        text, value, end = read_number(tokens, index, self.out, self.strict)
        self._emit("NUMBER", tokens[index], text, value)
        return end

    def _word(self, tokens: Tokens, index: int) -> int:
        token, following = tokens[index], kind_at(tokens, index + 1)
        word = token.text
        if token.kind == "word":
            name, end = identifier(tokens, index)
            calls = kind_at(tokens, end) == "(" and (name in FUNCTIONS or name in (*_LISTS, "sum"))
            if name in self.names and not calls and not self._is_times(tokens, index):
                if not self.strict or kind_at(tokens, end) in ("_", "^"):
                    name, end = self._reader.read(tokens, index)
                self._emit("NAME", token, name)
                return end
        if self._is_times(tokens, index):
            self._emit("TIMES", token, "×")
        elif word == "frac":
            return self._fraction(tokens, index)
        elif (
            word == "sqrt" and following == "(" and tokens[index + 1].text == "[" and self.is_latex
        ):
            return self._root(tokens, index)
        elif word == "sum" or (word in ("Sum", "SUM") and following == "("):
            self._emit("SUM_OF" if token.kind == "word" and following == "(" else "SUM", token)
            end = index + 1
            while kind_at(tokens, end) in ("_", "^"):
                end = script_end(tokens, end)
            return end
        elif word.lower() in FUNCTIONS and not self._is_log_name(tokens, index):
            return self._function(tokens, index)
        elif word.lower() in _LISTS and following == "(" and (word.islower() or word == "IF"):
            self._emit("LIST", token, word.lower())
        elif word == "pi" and following != "_":
            self._emit("PI", token)
        elif word == "e" and following == "^":
            self._emit("E", token)
        elif token.kind == "command" and word not in _ACCENTS:
            raise FormulaError(f"\\{word} at character {token.position + 1} is not understood")
        else:
            name, end = self._reader.read(tokens, index)
            for part in self._reader.known_parts(name):
                self._emit("NAME", token, part)
            return end
        return index + 1

    def _is_times(self, tokens: Tokens, index: int) -> bool:
        """The letter x between two operands, with space on both sides or digits on both."""
        token = tokens[index]
        if self.strict or token.text not in ("x", "X") or not self._follows_operand():
            return False
        following = kind_at(tokens, index + 1)
        spaced = token.spaced and following in ("word", "number", "(", "command")
        return (
            (spaced and not self.is_latex)
            or bool(spaced and token.font)
            or (
                spaced
                and tokens[index + 1].spaced
                and following != "command"
                and self.out[-1].kind != "NUMBER"
            )
            or (following == "number" and self.out[-1].kind == "NUMBER")
        )

    def _is_log_name(self, tokens: Tokens, index: int) -> bool:
        name = identifier(tokens, index)[0]
        return tokens[index].kind == "word" and bool(re.fullmatch(r"(?i:log)_[A-Za-z]\w*", name))

    def _function(self, tokens: Tokens, index: int) -> int:
        token, end = tokens[index], index + 1
        function = FUNCTIONS[token.text.lower()]
        if function == "log10" and kind_at(tokens, end) == "_":
            base = spelled(tokens[end + 1 : script_end(tokens, end)])
            if base not in ("10", "e"):
                raise FormulaError(f"a logarithm to base {base} is not understood")
            function, end = "ln" if base == "e" else function, script_end(tokens, end)
        elif (
            function == "log10"
            and end < len(tokens)
            and tokens[end][:2] == ("number", "10")
            and not tokens[end].spaced
        ):
            end += 1
        elif self.strict and token.kind == "word" and token.text.lower() == "log":
            raise FormulaError("log could be to base 10 or base e; write log10 or ln")
        # log a^2 is not log(a)^2, and braces do not show, except under a root's bar.
        is_braced = kind_at(tokens, end) == "{"
        is_bracketed = kind_at(tokens, end + is_braced) == "(" or (is_braced and function == "sqrt")
        self._emit("FUNCTION" if is_bracketed else "BARE_FUNCTION", token, function)
        return end

    def _fraction(self, tokens: Tokens, index: int) -> int:
        token = tokens[index]
        problem = f"the fraction at character {token.position + 1} needs two parts in braces"
        above, end = _braced(tokens, index + 1, problem)
        below, end = _braced(tokens, end, problem)
        self._quotient(above, below, token)
        return end

    def _root(self, tokens: Tokens, index: int) -> int:
        token, close = tokens[index], closing(tokens, index + 1)
        problem = f"the root at character {token.position + 1} needs its operand in braces"
        operand, end = _braced(tokens, close + 1, problem)
        self._emit("OPEN", token)
        self._bracketed(operand, token)
        self._emit("POWER", token)
        self._quotient([Token("number", "1", token.position)], tokens[index + 2 : close], token)
        self._emit("CLOSE", token)
        return end

    def _quotient(self, above: Tokens, below: Tokens, start: Token) -> None:
        self._emit("OPEN", start)
        self._bracketed(above, start)
        self._emit("OVER", start)
        self._bracketed(below, start)
        self._emit("CLOSE", start)

    def _bracketed(self, tokens: Tokens, start: Token) -> None:
        self._emit("OPEN", start)
        self._read(tokens)
        self._emit("CLOSE", tokens[-1] if tokens else start, "}")

    def _cases(self, rows: list[Tokens], start: Token) -> None:
        """Each row becomes if(condition, value, the rest)."""
        for count, row in enumerate(rows):
            value, *rest = split_at(row, "&")
            value = value[:-1] if kind_at(value, len(value) - 1) in (",", ";") else value
            condition = [
                t
                for part in rest
                for t in part
                if t.text not in ("if", "for", "when", "where", ",", ".")
            ]
            if not condition or spelled(condition) in ("otherwise", "else"):
                if count != len(rows) - 1:
                    raise FormulaError("only the last of the cases may lack a condition")
                self._emit("OPEN", start)
                self._read(value)
                break
            self._emit("LIST", start, "if")
            self._emit("OPEN", start)
            for part in (condition, value):
                self._read(part)
                self._emit("COMMA", start)
        else:
            if self.strict or not rows:
                raise FormulaError('the last of the cases must be "otherwise"')
            self._emit("NOTHING", start)
        for _ in rows:
            self._emit("CLOSE", start)


def _braced(tokens: Tokens, index: int, problem: str) -> tuple[Tokens, int]:
    """What the braces at ``index`` hold, and the index after them."""
    if kind_at(tokens, index) != "{":
        raise FormulaError(problem)
    end = closing(tokens, index)
    return tokens[index + 1 : end], end + 1
