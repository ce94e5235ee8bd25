"""Random formulas, for property tests."""

from hypothesis import strategies as st

from dosebook.equations import Variable, as_term, exp, ln, log10, pi, piecewise, sqrt
from dosebook.equations.core.terms import Operation

# Each of these means something to SymPy, to Python or to a spreadsheet.
NAMES = (
    "E",
    "N",
    "S",
    "Q",
    "I",
    "e",
    "Abs",
    "lambda",
    "BW",
    "BW1",
    "C",
    "R",
    "theta_ws",
    "log_K_ow",
)
SYMBOLS = {name: Variable(name, "1") for name in NAMES}
VALUES = {variable: 0.4 + 0.13 * at for at, variable in enumerate(SYMBOLS.values())}

_leaves = st.sampled_from([*SYMBOLS.values(), pi, *map(as_term, (2, 3, 0.5, 2.44, 1.5e-6))])


def _grown(terms):
    return st.one_of(
        st.builds(Operation, st.sampled_from("+-*/"), terms, terms),
        st.builds(Operation, st.sampled_from("+-*/"), terms, terms),
        st.builds(
            lambda base, power: base**power,
            terms,
            st.sampled_from([2, -1, 0.77, SYMBOLS["N"], -SYMBOLS["S"], SYMBOLS["Q"] ** 2]),
        ),
        st.builds(
            lambda function, term: function(term),
            st.sampled_from([exp, ln, log10, sqrt, lambda term: -term]),
            terms,
        ),
        st.builds(
            lambda a, b, c: piecewise((a, SYMBOLS["E"] > b), otherwise=c), terms, terms, terms
        ),
    )


terms = st.recursive(_leaves, _grown, max_leaves=8)
