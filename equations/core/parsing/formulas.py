"""The two ways to read a formula: strictly, to declare it, and as a report prints it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..errors import DosebookError, did_you_mean
from ..symbols import MAX_NAME_LENGTH
from ..terms import Comparison, Named, Number, Term, Variable
from .grammar import build
from .lexer import Lexer
from .scanner import scan
from .statements import statements, without_label
from .tokens import MAX_FORMULA_LENGTH, FormulaError, Terminal, Tokens, spelled, split_at

_RELATIONS = ("<", "<=", ">", ">=")
_FLAT_POWER = re.compile(r"([x×*·] ?10)[-−–](?=\d\d?(?!\.?\d))")  # as pasted from a PDF


@dataclass(frozen=True)
class Side:
    """What stands between two equals signs. A symbol printed with its value is a ``Named``.

    ``term`` is None where nothing stands there. ``digits`` is the text of a lone number.
    """

    term: Term | None
    unit: str = ""
    digits: str = ""


@dataclass(frozen=True)
class PrintedFormula:
    """One chain of equals signs in a report, with its equation number and any condition on it."""

    sides: tuple[Side, ...]
    label: str = ""
    remark: str = ""
    symbols: dict[str, Variable] = field(default_factory=dict)
    condition: Comparison | None = None  # the remark, if it is one comparison


def _is_latex(text: str) -> bool:
    return bool(re.search(r"\\[A-Za-z]|[_^]\{", text))


def parse_expression(
    text: str, symbols: Mapping[str, Term], per_group: tuple[Variable, ...] = ()
) -> Term:
    """An expression in these symbols and no others. Every character counts."""
    return _strictly(scan(text), symbols, per_group, _is_latex(text))


def parse_formula(
    text: str, symbols: Mapping[str, Term], per_group: tuple[Variable, ...] = ()
) -> tuple[Variable, Term]:
    """The output and the right-hand side of ``output = expression``."""
    sides = split_at(scan(text), "=")
    if len(sides) != 2:
        raise FormulaError("write the formula with one equals sign, as output = expression")
    output, body = (_strictly(side, symbols, per_group, _is_latex(text)) for side in sides)
    if not isinstance(output, Variable):
        raise FormulaError("the left side must be one variable")
    return output, body


def _strictly(
    tokens: Tokens, symbols: Mapping[str, Term], per_group: tuple[Variable, ...], is_latex: bool
) -> Term:
    def resolve(terminal: Terminal) -> Term:
        if terminal.text not in symbols:
            hint = did_you_mean(terminal.text, symbols)
            raise FormulaError(f"{terminal.text} is not a declared variable.{hint}")
        return symbols[terminal.text]

    return build(Lexer(symbols, True, is_latex).read(tokens), resolve, per_group, strict=True)


def read_printed(
    display: str,
    names: Iterable[str] = (),
    symbols: Mapping[str, Variable] | None = None,
    listed: Iterable[str] = (),
) -> list[PrintedFormula]:
    """Each formula of a display, with a variable for each symbol that is not among ``symbols``.

    Where letters could be cut into names in more than one way, ``names`` are tried first.
    Then a run of letters may be the product of symbols that the report has ``listed``.
    """
    if len(display) > MAX_FORMULA_LENGTH:
        scan(display)  # which refuses it
    text, label = without_label(display)
    if not _is_latex(text):
        text = _FLAT_POWER.sub(r"\1^-", text)
    known, found = frozenset(names), dict(symbols or {})

    def resolve(terminal: Terminal) -> Term:
        symbol = found.setdefault(terminal.text, Variable(terminal.text, "1"))
        return symbol if terminal.value is None else Named(symbol, Number(terminal.value))

    def side(tokens: Tokens, is_left: bool) -> Side:
        if is_left and [token.text for token in tokens] in ([], ["square"]):
            return Side(None)
        lexer = Lexer(known, False, _is_latex(text), listed)
        terminals = lexer.read(tokens[1:] if is_left and tokens[0].kind == "%" else tokens)
        if is_left and len(terminals) > 1 and all(one.kind == "NAME" for one in terminals):
            phrase = "_".join(one.text for one in terminals)[:MAX_NAME_LENGTH]
            terminals = [terminals[0]._replace(text=phrase)]
        lone = [one.kind for one in terminals] in (["NUMBER"], ["MINUS", "NUMBER"])
        digits = "".join(one.text for one in terminals) if lone else ""
        return Side(build(terminals, resolve), lexer.unit, digits)

    def condition(remark: Tokens) -> Comparison | None:
        relations = [token.kind for token in remark if token.kind in _RELATIONS]
        if len(relations) != 1:
            return None
        try:
            terms = [side(part, False).term for part in split_at(remark[1:], *_RELATIONS)]
        except FormulaError:
            return None
        match terms, relations:
            case [Term() as left, Term() as right], ["<" | "<=" | ">" | ">=" as relation]:
                return Comparison(relation, left, right)
        return None

    formulas = []
    for sides, remark in statements(scan(text)):
        read = (side(tokens, at == 0 and len(sides) > 1) for at, tokens in enumerate(sides))
        formulas.append(
            PrintedFormula(tuple(read), label, spelled(remark), found, condition(remark))
        )
    if not formulas:
        raise FormulaError("the formula is empty")
    return formulas


def symbol_name(printed: str, names: Iterable[str] = ()) -> str | None:
    """The name under which a printed symbol is known, or None if the text is not one symbol."""
    try:
        term = read_printed(f"{printed} = 1", names)[0].sides[0].term
    except DosebookError:
        return None
    return term.name if isinstance(term, Variable) else None
