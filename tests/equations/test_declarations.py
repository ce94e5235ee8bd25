import pytest
import sympy

from dosebook.equations import (
    DeclarationError,
    Equation,
    Model,
    Registry,
    UnknownNameError,
    Variable,
    as_term,
    registry,
    sum_over_groups,
)
from dosebook.equations.core.latex import equation_latex
from dosebook.equations.core.symbolic import evaluate_exactly

from support import CATALOGUE, close, labelled


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry["id"])
def test_the_public_names_and_the_case_of_each_entry(entry):
    equation = registry[entry["id"]]
    assert [cite.key for cite in equation.cites] == entry["cites"]
    assert (equation.output.name, equation.output.unit) == (entry["output"], entry["unit"])
    assert {one.name: one.unit for one in equation.arguments} == entry["arguments"]
    assert {one.name: one.unit for one in equation.per_group} == entry.get("per_group", {})
    defaults = {
        one.name: one.default for one in equation.inputs if one.default not in (None, float("inf"))
    }
    assert defaults == entry.get("defaults", {})
    assert all(one.description for one in (equation.output, *equation.inputs))
    value = evaluate_exactly(equation.body, labelled(entry["case"]["inputs"]))
    assert float(value) == close(entry["case"]["value"])


def test_the_expression_is_exact_sympy_in_the_arguments():
    TRV_o, BI_o, BW, AT_T, IR_s, BA_o, EF, ED = sympy.symbols("TRV_o BI_o BW AT_T IR_s BA_o EF ED")
    assert (
        sympy.cancel(
            registry["nepm:3"].expression
            / (TRV_o * (1 - BI_o) * BW * AT_T / (IR_s * BA_o * EF * ED))
        )
        == 10**6
    )
    assert not any(one.expression.atoms(sympy.Float) for one in registry.values())


def test_terms_print_in_the_order_and_notation_of_the_document():
    assert equation_latex(registry["nepm:23"]) == (
        r"\mathit{CF}_{\mathrm{tuber}} = \frac{k_{\mathrm{1}}}{k_{\mathrm{2}} + k_{\mathrm{g}}}"
    )
    assert r"\mathit{EF} \cdot \mathit{ED}}{\mathit{BW} \cdot \mathit{AT}}" in equation_latex(
        registry["penrhyn:C1.3.1"]
    )
    assert equation_latex(registry["nepm:30"]).startswith(r"\log K_{\mathrm{wood}} = -0.27 + 0.632")


def test_a_citation_that_two_equations_share_is_never_guessed():
    assert registry["cpwe:B1.3.1"] is registry["penrhyn:C1.3.3"]
    with pytest.raises(UnknownNameError, match=r"nepm\.wind_ratio, nepm\.wind_function"):
        registry["nepm:20"]
    assert "nepm:99" not in registry


def test_a_python_user_declares_with_the_same_classes():
    dose, level, rate = Variable("dose", "mg/day"), Variable("C", "mg/L"), Variable("IR", "L/day")
    own = Registry()
    own.add("mine", "My equations", {"uptake": Equation("Uptake", dose, level * rate)})
    assert own["mine.uptake"].expression == sympy.Symbol("C") * sympy.Symbol("IR")


a, b, y = (Variable(name, "1") for name in "aby")


@pytest.mark.parametrize(
    ("declare", "reason"),
    [
        (lambda: Equation("t", y, a * Variable("a", "kg")), "two things"),
        (lambda: Equation("t", y, y + a), "both sides"),
        (lambda: Equation("t", y, a + "b"), "variables and numbers"),
        (lambda: Equation("t", y, (a**100) ** 100), "power above"),
        (
            lambda: Equation("t", y, sum_over_groups(sum_over_groups(a, over=(a,)), over=(b,))),
            "cannot hold another",
        ),
        (lambda: Model("t", Equation("s", b, a), Equation("u", y, a)), "no later step uses b"),
        (lambda: Equation("t", y, a * as_term(-2) ** 0.5), "has no value"),
        (lambda: 0 < a < 1, "no truth value"),
        (lambda: Variable("a b", "1"), "cannot name"),
        (lambda: Variable("a", "1", latex=r"\input{x}"), "not allowed"),
        (lambda: Variable("a", "1", latex="a_b_c"), "one script"),
        (lambda: Variable("a", "1", latex="a^^41"), "one script"),
        (lambda: Variable("a", "1", latex="a_{b"), "not closed"),
    ],
)
def test_a_malformed_declaration_is_refused(declare, reason):
    with pytest.raises(DeclarationError, match=reason):
        declare()
