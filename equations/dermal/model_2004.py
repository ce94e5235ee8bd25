"""The US EPA's 2004 model for water, which replaced the 1992 one."""

from dataclasses import replace

from ..common import MW, K_p
from ..declare import FRACTION, Equation, Named, Variable, constant, in_unit, pi, piecewise, sqrt
from ..documents import SUPPLEMENT
from . import model_1992
from .model_1992 import C_v, DA_event, l_sc, t_event

RAGS_E = SUPPLEMENT.whole("US EPA RAGS Part E (2004), unverified against the guidance itself")

# Variables of their own, so that a chain never mixes the two models.
B = replace(model_1992.B, example=0.05)
tau = replace(model_1992.tau, example=0.288)
t_star = replace(model_1992.t_star, example=0.691)
FA = Variable("FA", "1", "fraction absorbed", FRACTION, default=1)

POLYNOMIAL = 1 + 3 * B + 3 * B**2
c = Named(Variable("c", "1", "correlation coefficient"), POLYNOMIAL / (3 * (1 + B)))
b = Named(Variable("b", "1", "correlation coefficient"), 2 * (1 + B) ** 2 / pi - c)

partition_b_2004 = Equation(
    "Parameter B, 2004 model",
    B,
    K_p * sqrt(MW * in_unit("mol/g")) / constant(2.6, "cm/hr"),
    cites=RAGS_E,
)
lag_time_2004 = Equation(
    "Lag time, 2004 model",
    tau,
    l_sc / (6 * 10 ** (-2.8 - constant(0.0056, "mol/g") * MW) * in_unit("cm/hr")),
    cites=RAGS_E,
)
steady_state_time_2004 = Equation(
    "Time to reach a steady state, 2004 model",
    t_star,
    piecewise((2.4 * tau, B <= 0.6), otherwise=6 * tau * (b - sqrt(b**2 - c**2))),
    cites=RAGS_E,
)
absorbed_dose_water_2004 = Equation(
    "Dose absorbed from water in one event, 2004 model",
    DA_event,
    piecewise(
        (2 * FA * K_p * C_v * sqrt(6 * tau * t_event / pi), t_event <= t_star),
        otherwise=FA * K_p * C_v * (t_event / (1 + B) + 2 * tau * (POLYNOMIAL / (1 + B) ** 2)),
    ),
    cites=RAGS_E,
)
