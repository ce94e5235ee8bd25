"""Equations 19 to 21: particulate emission factors."""

from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    Equation,
    Variable,
    constant,
    conversion,
    exp,
)
from ..documents import NEPM
from .variables import PEF_i, PEF_o

Q_C = Variable(
    "Q_C", "(g/m2/s)/(kg/m3)", "air dispersion factor", POSITIVE, latex="Q/C", default=90.8
)
V = Variable("V", "1", "fraction of the ground that is covered", FRACTION, example=0.75)
U_m = Variable("U_m", "m/s", "mean annual wind speed at 10 m", POSITIVE, default=2.4)
U_t = Variable("U_t", "m/s", "wind speed at 10 m that raises dust", POSITIVE, default=7.2)
x = Variable("x", "1", "ratio of the wind speeds", POSITIVE, example=2.658)
F_x = Variable("F_x", "1", "empirical function of the wind speeds", NON_NEGATIVE, example=0.032)
DL = Variable("DL", "mg/m3", "dust loading", NON_NEGATIVE, example=0.039)

EMISSION = constant(0.036, "g/m2/hr", "emission of respirable dust")

pef_outdoor = Equation(
    "Particulate emission factor, outdoors",
    PEF_o,
    Q_C * conversion(3600, "s/hr") / (EMISSION * (1 - V) * (U_m / U_t) ** 3 * F_x),
    cites=NEPM.equation(19),
)
wind_ratio = Equation("Ratio of wind speeds", x, 0.886 * (U_t / U_m), cites=NEPM.equation(20))
wind_function = Equation(
    "Empirical wind function",
    F_x,
    0.18 * (8 * x**3 + 12 * x) * exp(-(x**2)),
    cites=NEPM.equation(20),
)
pef_indoor = Equation(
    "Particulate emission factor, from dust loading",
    PEF_i,
    1 / (DL * conversion(1e-6, "kg/mg")),
    cites=NEPM.equation(21),
)
