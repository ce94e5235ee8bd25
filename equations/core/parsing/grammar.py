"""Terminals to a term, by the grammar in formula.lark."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from importlib.resources import files
from typing import Any

import lark

from ..errors import DeclarationError
from ..terms import Call, Choice, Comparison, GroupSum, Number, Term, Variable, as_term, exp, pi
from ..trees import require_within_limits
from .tokens import FormulaError, Terminal


class _Ready(lark.lexer.Lexer):
    """Hands the parser terminals that are formed already."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, terminals: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        return (lark.Token(terminal.kind, terminal) for terminal in terminals)


@cache
def _parser() -> lark.Lark:
    grammar = files(__package__).joinpath("formula.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", lexer=_Ready)


def build(
    terminals: Sequence[Terminal],
    resolve: Callable[[Terminal], Term],
    per_group: tuple[Variable, ...] = (),
    strict: bool = False,
) -> Term:
    """The term that all the terminals make; ``resolve`` gives the term for a name."""
    try:
        tree = _parser().parse(terminals)
        term: Term = _Builder(resolve, per_group, strict).transform(tree)
        require_within_limits(term)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise FormulaError("the formula ends too soon") from None
        found = error.token.value
        raise FormulaError(
            f"{found.text!r} at character {found.position + 1} is not expected"
        ) from None
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None
    except DeclarationError as error:
        raise FormulaError(str(error)) from None
    return term


@lark.v_args(inline=True)
class _Builder(lark.visitors.Transformer_NonRecursive[lark.Token, Term]):
    def __init__(
        self, resolve: Callable[[Terminal], Term], per_group: tuple[Variable, ...], strict: bool
    ) -> None:
        super().__init__(visit_tokens=False)
        self._resolve, self._per_group, self._strict = resolve, per_group, strict
        self._unsigned_product: Term | None = None
        self._open_ended: list[Term] = []  # those that end in a function without brackets

    def add(self, left: Term, _: object, right: Term) -> Term:
        return left + right

    def subtract(self, left: Term, _: object, right: Term) -> Term:
        return left - right

    def multiply(self, left: Term, _: object, right: Term) -> Term:
        return left * right

    def adjoin(self, left: Term, right: Term) -> Term:
        if self._strict and any(left is one for one in self._open_ended):
            raise FormulaError("ln a b could mean two things; add brackets or a *")
        self._unsigned_product = left * right
        if any(right is one for one in self._open_ended):
            self._open_ended.append(self._unsigned_product)
        return self._unsigned_product

    def divide(self, left: Term, _: object, right: Term) -> Term:
        if self._strict and right is self._unsigned_product:
            raise FormulaError("a / b c could mean two things; add brackets or a *")
        return left / right

    def bracket(self, _: object, inside: Term, __: object) -> Term:
        self._unsigned_product = None
        self._open_ended = [one for one in self._open_ended if one is not inside]
        return inside

    def negate(self, _: object, operand: Term) -> Term:
        return -operand

    def keep(self, _: object, operand: Term) -> Term:
        return operand

    def total(self, _: object, body: Term) -> Term:
        return GroupSum(body, self._per_group)

    def scaled_total(self, factor: Term, sign: object, body: Term) -> Term:
        return factor * self.total(sign, body)

    def raise_to(self, base: Term, _: object, exponent: Term) -> Term:
        return base**exponent

    def raise_e(self, _: object, __: object, exponent: Term) -> Term:
        return exp(exponent)

    def number(self, token: Any) -> Term:
        is_percent = token.value.text.endswith("%")
        return Number(token.value.value, token.value.text.replace("%", r"\%") if is_percent else "")

    def name(self, token: Any) -> Term:
        return self._resolve(token.value)

    def pi(self, _: object) -> Term:
        return pi

    def nothing(self, _: object) -> Term:
        return as_term(0) / 0  # no case applies

    def call(self, function: Any, operand: Term) -> Term:
        return Call(function.value.text, operand)

    def bare_call(self, function: Any, operand: Term) -> Term:
        self._open_ended.append(self.call(function, operand))
        return self._open_ended[-1]

    def between(self, low: Term, first: Any, middle: Term, second: Any, high: Term) -> Term:
        if self._strict:
            raise FormulaError("write a < b < c as two conditions, one within the other")
        # Where the first fails, the second compares NaN, and so fails too.
        passed = Choice(self.compare(low, first, middle), middle, self.nothing(first))
        return self.compare(passed, second, high)

    def compare(self, left: Term, relation: Any, right: Term) -> Term:
        return Comparison(relation.value.text, left, right)

    def listed(self, function: Any, *parts: object) -> Term:
        name, arguments = function.value.text, [part for part in parts if isinstance(part, Term)]
        conditions = [isinstance(argument, Comparison) for argument in arguments]
        if name == "if" and conditions == [True, False, False]:
            return Choice(*arguments)
        if name == "abs" and conditions == [False]:
            return Choice(arguments[0] < 0, -arguments[0], arguments[0])
        if name in ("min", "max") and len(arguments) > 1 and not any(conditions):
            return reduce(lambda a, b: Choice(a < b if name == "min" else a > b, a, b), arguments)
        raise FormulaError("write if(a < b, value, other value), min(a, b), max(a, b) or abs(a)")
