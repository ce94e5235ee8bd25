"""Variables and constants that more than one topic uses."""

import math

from .declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    Caution,
    Named,
    Range,
    Term,
    Variable,
    conversion,
)

HOURS_IN_DAY = Range(0, 24)
MG_PER_KG = Range(0, 1e6)

CF = conversion(1e-6, "kg/mg", name="CF")
DAYS_A_YEAR = conversion(365, "day/year")
HOURS_A_DAY = conversion(24, "hr/day")

BW = Variable("BW", "kg", "body weight", POSITIVE, example=(15, 70), plausible=Range(1, 300))
EF = Variable("EF", "day/year", "exposure frequency", Range(0, 366), example=365)
ED = Variable(
    "ED", "year", "exposure duration", NON_NEGATIVE, example=(6, 29), plausible=Range(0, 120)
)
AT = Variable("AT", "day", "averaging time", POSITIVE, example=2190)
ET = Variable("ET", "hr/day", "exposure time", HOURS_IN_DAY, example=2)
EV = Variable("EV", "1/day", "events a day", NON_NEGATIVE, default=1)
intake = Variable(
    "intake",
    "mg/kg/day",
    "daily chemical intake",
    NON_NEGATIVE,
    latex=r"\text{Intake}",
    example=2e-4,
)

C_s = Variable("C_s", "mg/kg", "concentration in soil or sediment", MG_PER_KG, example=40)
C_a = Variable("C_a", "mg/m3", "concentration in air", NON_NEGATIVE, example=0.02)
IR_s = Variable(
    "IR_s", "mg/day", "ingestion rate of soil, dust or sediment", NON_NEGATIVE, example=(100, 50)
)
AF = Variable(
    "AF", "mg/cm2", "soil that adheres to the skin in one event", NON_NEGATIVE, example=0.3
)
ABS_d = Variable("ABS_d", "1", "fraction absorbed through the skin", FRACTION, example=0.1)
K_p = Variable("K_p", "cm/hr", "permeability of the skin, from water", NON_NEGATIVE, example=0.021)

MW = Variable("MW", "g/mol", "molecular weight", POSITIVE, example=78.1)
log_K_ow = Variable(
    "log_K_ow",
    "1",
    "octanol-water partition coefficient, as its base-10 logarithm",
    latex=r"\log K_{\mathrm{ow}}",
    example=2.13,
    plausible=Range(-10, 20),
)
K_ow = Named(Variable("K_ow", "1", "octanol-water partition coefficient", POSITIVE), 10**log_K_ow)
K_oc = Variable("K_oc", "cm3/g", "organic carbon-water partition coefficient", POSITIVE, example=68)
f_oc = Variable(
    "f_oc", "1", "fraction of organic carbon in the soil", FRACTION, example=0.02, ratio="g/g"
)
rho_s = Variable(
    "rho_s",
    "g/cm3",
    "dry bulk density of the soil",
    POSITIVE,
    example=1.7,
    plausible=Range(0.05, 5),
)
theta_ws = Variable(
    "theta_ws", "1", "water content of the soil, by volume", FRACTION, example=0.12, ratio="cm3/cm3"
)

#: Infinity is a level too: that of a pathway which gives no exposure.
LEVEL = Range(0, math.inf, infinite=True)


def outlasts(duration: Term, averaging_time: Variable) -> Caution:
    """The commonest slip: an averaging time in the wrong unit. The margin allows for rounding."""
    name, unit = averaging_time.name, averaging_time.unit
    return Caution(
        duration > 1.01 * averaging_time,
        f"ED is longer than the averaging time {name}, which is taken in {unit}",
    )
