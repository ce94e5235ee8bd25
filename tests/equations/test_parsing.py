import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dosebook.equations import Variable, registry
from dosebook.equations.core.examples import example_value
from dosebook.equations.core.latex import LatexPrinter
from dosebook.equations.core.numeric import evaluate
from dosebook.equations.core.parsing import (
    FormulaError,
    parse_expression,
    parse_formula,
    read_printed,
)
from dosebook.equations.core.printing import to_text
from dosebook.equations.core.trees import constants, inlined

from strategies import SYMBOLS, VALUES, terms
from support import close

ABC = {name: Variable(name, "1") for name in ("a", "b", "c", "x", "BW", "AT", "IR_s")}
AT = dict(zip(ABC.values(), (2.0, 3.0, 5.0, 7.0, 15.0, 11.0, 100.0), strict=True))


@settings(max_examples=400)
@given(terms)
def test_text_reads_back_as_the_same_term(term):
    assert parse_expression(to_text(term), SYMBOLS) == term


@settings(max_examples=400)
@given(terms)
def test_latex_reads_back_to_the_same_value(term):
    symbols = SYMBOLS | {"K_ow": 10 ** SYMBOLS["log_K_ow"]}
    read = parse_expression(LatexPrinter({SYMBOLS["log_K_ow"]: r"\log K_{ow}"})(term), symbols)
    assert evaluate(read, VALUES) == close(evaluate(term, VALUES), 1e-9)


@pytest.mark.parametrize(
    "equation", [one for one in registry.values() if len(one.steps) == 1], ids=lambda one: one.id
)
def test_each_declared_formula_reads_back(equation):
    body = inlined(equation.body)
    symbols = {one.name: one for one in (*equation.inputs, *constants(body)) if one.name}
    values = {one: example_value(one) for one in equation.inputs}
    read = parse_expression(to_text(body), symbols, equation.per_group)
    assert evaluate(read, values, [values]) == close(evaluate(body, values, [values]))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-a^2", -4),
        ("a^b^2", 512),
        ("a/b/c", 2 / 15),
        ("a - b - c", -6),
        ("a*(b**2 + c)", 28),
        ("2a + 3 b", 13),
        (r"\frac{a}{b} \cdot c", 10 / 3),
        (r"\text{BW} \times \mathrm{AT}", 165),
        (r"100\% - 40\%", 0.6),
        (r"\sqrt{a + x}", 3),
        ("e^{0} + exp(0)", 2),
        ("a × b ÷ c", 1.2),
        (r"IR_{s} \cdot 1 \times 10^{-6}", 1e-4),
        ("a/4*10^2", 50),
        ("min(a, b) + max(a, b, c) + abs(-x)", 14),
        (
            r"\begin{cases} a & b > c \\ x & "
            r"\text{otherwise} \end{cases}",
            7,
        ),
        (r"\log_{10} IR_s", 2),
        ("a²", 4),
        ("a^-1 × 10^2", 50),
        ("a - 3 × 10^2", -298),
        ("IR_s^½ + 1½ a + a / ¼", 21),
        (r"\log_{10}{IR_s}^{3} + \log_{10}{(IR_s)}^{3}", 14),
        (r"\log_{10} IR_s^3", 6),
        ("log10(IR_s)^3 + (log10 IR_s) b", 14),
        (r"{a + b \over c} \cdot x", 7),
        (r"\sqrt[3]{b + c}^2", 4),
        ("|a - c| + 2|b - |a - x||", 7),
        (r"\left| a - b \right| \lvert a - c \rvert", 3),
    ],
)
def test_notation(text, value):
    assert evaluate(parse_expression(text, ABC), AT) == close(value)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("2 * min(a + b, c)", r"2 \times \min(a + b, c)"),
        ("if(a >= b, a, b)", r"\max(a, b)"),
        ("if(a > b, b, a)", r"\begin{cases} b & "),
    ],
)
def test_a_least_or_greatest_value_is_typeset_as_one(text, latex):
    assert LatexPrinter()(parse_expression(text, ABC)).startswith(latex)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("x = a +", "ends too soon"),
        ("x = a b)", "not opened"),
        ("x = a * BWW", "Did you mean BW"),
        ("x = a (mg/kg)", "mg is not a declared"),
        ("x = a / b c", "two things"),
        (r"x = b \ln 2 a", "two things"),
        ("x = if(a < b < c, 1, 2)", "two conditions"),
        ("x = a / -2 × 10^2", "add brackets"),
        ("x = √2 × 10^2", "add brackets"),
        ("x = log(a)", "log10 or ln"),
        ("x = a = b", "one equals sign"),
        ("2 x = a", "one variable"),
        ("x = __import__('os').system('ls')", "not expected"),
        (r"x = \int a", "not understood"),
        (r"x = a + b \over c", "not understood"),
        ("x = a.b", "not expected"),
        ("x = |a - b", "not closed"),
        ("x = 9^9^9^9", "power above"),
        ("x = 1e99999", "too large"),
        ("x = " + "(" * 4000 + "a" + ")" * 4000, "nested"),
        ("x = " + "-" * 4000 + "a", "deep"),
        ("x = " + "a^" * 2000 + "a", "deep"),
        ("x = " + "min(a, " * 45 + "a" + ")" * 45, "parts"),
        ("x = " + "a + " * 5000, "characters"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_a_formula_is_refused(text, reason):
    with pytest.raises(FormulaError, match=reason):
        parse_formula(text, ABC)


@pytest.mark.parametrize(
    ("display", "right", "label"),
    [
        (r"y \text{ (mg/kg)} = a \cdot b \quad \text{Equation 3}", "a * b", "3"),
        (r"y = a b \text{ cm}^2/\text{hr} \dots\dots(6)", "a * b", "6"),
        (r"y = a \times 10^3 \text{ (mg/m}^3)/(\text{mg/L}) \tag{B-2}", "a * 10^3", "B-2"),
        ("Daily dose = C x IR x 1x10^-6 / BW   (4.1)", "C * IR * 1e-6 / BW", "4.1"),
        (r"y = \frac{a}{24 \text{ hours/day} \times 365 \text{ days/year}}", "a / (24 * 365)", ""),
        (r"y = a (mg/m^3) \cdot 2", "a * 2", ""),
        (r"y = 24 \text{ hr} \cdot L", "24 * L", ""),
        ("y = a (D/L)", "a * (D / L)", ""),
        (r"y = a \times (2)", "a * 2", ""),
        (r"y = {IR}_{s} D_{ws}^{eff} t^*", "IR_s * D_ws_eff * t_star", ""),
        (r"y = \frac{2,190}{BWAT}", "2190 / (BW * AT)", ""),
        ("y = Cs.IR . (1 - a)/(BW.AT.365).", "Cs * IR * (1 - a) / (BW * AT * 365)", ""),
        ("y = a * .5", "a * 0.5", ""),
    ],
)
def test_units_and_labels_are_set_aside_and_nothing_else_is(display, right, label):
    (formula,) = read_printed(display, ["BW", "AT", "L"])
    assert (to_text(formula.sides[1].term), formula.label) == (right, label)


PIECES = [
    *(
        r"\frac \text{ \sum \sqrt \left( \right) \begin{cases} "
        r"\end{cases} \\ \log \times \bar \% \over | [ ]"
    ).split(),
    *"{ } ( ) ^ _ = + - / * & , . ' < x e 10 2.5 BW mg kg if where".split(),
    " ",
]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=30))
def test_random_text_is_read_or_refused_and_never_crashes(text):
    for read in (lambda: read_printed(text, ["BW"]), lambda: parse_formula(text, ABC)):
        try:
            assert read()
        except FormulaError as error:
            assert str(error)
