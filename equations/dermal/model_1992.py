"""The US EPA's 1992 model for water, and its form for soil, as the gasworks report prints them."""

from ..common import AF, CF, EV, HOURS_IN_DAY, MG_PER_KG, MW, ABS_d, K_ow, K_p
from ..declare import (
    NON_NEGATIVE,
    POSITIVE,
    Caution,
    Equation,
    Model,
    Variable,
    as_term,
    constant,
    erratum,
    in_unit,
    note,
    pi,
    piecewise,
    query,
    sqrt,
)
from ..documents import GASWORKS

B = Variable(
    "B",
    "1",
    "permeability of the stratum corneum relative to the epidermis",
    NON_NEGATIVE,
    example=0.0135,
)
l_sc = Variable("l_sc", "cm", "thickness of the stratum corneum", POSITIVE, default=0.001)
D_sc = Variable("D_sc", "cm2/hr", "diffusivity in the stratum corneum", POSITIVE, example=6.362e-7)
tau = Variable("tau", "hr", "lag time", POSITIVE, example=0.262)
t_star = Variable(
    "t_star", "hr", "time to reach a steady state", POSITIVE, latex=r"t^{\ast}", example=0.629
)
t_event = Variable(
    "t_event", "hr", "duration of one event", NON_NEGATIVE, example=1, plausible=HOURS_IN_DAY
)
C_v = Variable("C_v", "mg/cm3", "concentration in water", NON_NEGATIVE, example=0.00637)
C_soil = Variable("C_soil", "mg/kg", "concentration in soil", MG_PER_KG, example=210)
DA_event = Variable(
    "DA_event", "mg/cm2", "dose absorbed in one event", NON_NEGATIVE, example=2.039e-4
)
SA = Variable("SA", "cm2", "area of skin in contact", NON_NEGATIVE, example=840)
DD = Variable("DD", "mg/day", "daily dose", NON_NEGATIVE)

UPSIDE_DOWN = note(
    "The audited copy gives the conversion of C_v upside down: 1 ug/L is 1e-6 mg/cm3."
)

partition_b = Equation("Parameter B", B, K_ow / as_term(10) ** 4, cites=GASWORKS.section("11.4.3"))
skin_diffusivity = Equation(
    "Diffusivity in the skin",
    D_sc,
    l_sc * 10 ** (-2.72 - constant(0.0061, "mol/g") * MW) * in_unit("cm/hr"),
    cites=[GASWORKS.equation(5), GASWORKS.equation(6)],
)
lag_time = Equation("Lag time", tau, l_sc**2 / (6 * D_sc), cites=GASWORKS.equation(7))
steady_state_time = Equation(
    "Time to reach a steady state",
    t_star,
    2.4 * tau,
    cites=GASWORKS.equation(8),
    findings=[
        query(
            "Stated for B <= 0.1, yet the audited copy applies it to four of its six substances, "
            "with B from 0.14 to 0.20. The 2004 model, dermal.steady_state_time_2004, covers any B."
        )
    ],
)
absorbed_dose_long_event = Equation(
    "Dose absorbed from water in an event longer than t*",
    DA_event,
    K_p * C_v * (t_event / (1 + B) + 2 * tau * ((1 + 3 * B) / (1 + B))),
    cites=GASWORKS.equation(9),
    findings=[UPSIDE_DOWN],
    upstream=False,
)
absorbed_dose_short_event = Equation(
    "Dose absorbed from water in an event shorter than t*",
    DA_event,
    2 * K_p * C_v * sqrt(6 * tau * t_event / pi),
    cites=GASWORKS.equation(10),
    upstream=False,
)
absorbed_dose_water = Equation(
    "Dose absorbed from water in one event",
    DA_event,
    piecewise(
        (absorbed_dose_long_event.body, t_event > t_star), otherwise=absorbed_dose_short_event.body
    ),
    cites=GASWORKS.section("11.4.3"),
    findings=[UPSIDE_DOWN],
    cautions=[
        Caution(
            B > 0.1,
            "B is above 0.1, the limit stated for t* = 2.4 tau in the 1992 model; "
            "dermal.absorbed_dose_water_2004 covers any B",
        )
    ],
)
daily_dose = Equation(
    "Daily dose through the skin",
    DD,
    DA_event * SA * EV,
    cites=GASWORKS.equation(11),
    findings=[
        erratum(
            "The audited copy reports a dose per event as a dose per day. EV, the number of "
            "events a day, is missing; at its default of 1 the number is unchanged.",
            printed=DA_event * SA,
        ),
        note("The audited copy labels DD mg-day; it is mg/day."),
    ],
)
absorbed_dose_soil = Equation(
    "Dose absorbed from soil in one event",
    DA_event,
    C_soil * CF * AF * ABS_d,
    cites=GASWORKS.equation(12),
)
water_dose = Model(
    "Daily dose through the skin from water, 1992 model",
    partition_b,
    skin_diffusivity,
    lag_time,
    steady_state_time,
    absorbed_dose_water,
    daily_dose,
    fixed=[l_sc, EV],
)
