"""Intake by inhalation, ingestion and skin contact, in the US EPA's 1989 forms."""

from ..common import (
    AF,
    AT,
    BW,
    CF,
    DAYS_A_YEAR,
    ED,
    EF,
    ET,
    EV,
    MG_PER_KG,
    ABS_d,
    C_a,
    C_s,
    IR_s,
    K_p,
    intake,
    outlasts,
)
from ..declare import FRACTION, NON_NEGATIVE, Equation, Variable, conversion, erratum
from ..documents import CPWE, GASWORKS, PENRHYN

C_w = Variable("C_w", "mg/L", "concentration in water", NON_NEGATIVE, example=0.5)
C_p = Variable("C_p", "mg/kg", "concentration in produce, wet weight", MG_PER_KG, example=0.3)
C_f = Variable("C_f", "mg/kg", "concentration in fish, wet weight", MG_PER_KG, example=0.4)
C_o = Variable("C_o", "mg/kg", "concentration in oysters, wet weight", MG_PER_KG, example=1.2)
InhR = Variable("InhR", "m3/hr", "inhalation rate", NON_NEGATIVE, example=0.6)
IR_w = Variable("IR_w", "L/day", "ingestion rate of water", NON_NEGATIVE, example=0.8)
IR_p = Variable("IR_p", "kg/day", "ingestion rate of produce", NON_NEGATIVE, example=0.28)
IR_f = Variable("IR_f", "kg/day", "ingestion rate of fish", NON_NEGATIVE, example=0.02)
N_o = Variable("N_o", "1/day", "oysters eaten a day", NON_NEGATIVE, example=3)
W_o = Variable("W_o", "kg", "wet weight of one oyster", NON_NEGATIVE, example=0.015)
FI = Variable("FI", "1", "fraction that comes from the contaminated source", FRACTION, default=1)
FI_catch = Variable(
    "FI", "1", "fraction of the catch that comes from the site", FRACTION, example=0.5
)
FH = Variable("FH", "1", "fraction of produce that is home-grown", FRACTION, example=0.1)
B = Variable("B", "1", "bioavailability when swallowed", FRACTION, default=1)
SA_w = Variable("SA_w", "cm2", "area of skin in contact with water", NON_NEGATIVE, example=6800)
SA_s = Variable("SA_s", "cm2", "area of skin exposed to soil", NON_NEGATIVE, example=2700)
Abs = Variable("Abs", "1/hr", "rate of absorption through the skin", NON_NEGATIVE, example=0.01)
ME = Variable("ME", "1", "matrix effect", FRACTION, default=0.15)
dose = Variable("dose", "ug/day", "chemical swallowed in a day", NON_NEGATIVE, latex=r"\text{Dose}")

CF_water = conversion(1e-3, "L/cm3", name="CF")
AVERAGING = [outlasts(ED * DAYS_A_YEAR, AT)]

inhalation = Equation(
    "Intake by inhalation of vapour",
    intake,
    C_a * (InhR * ET * FI * EF * ED / (BW * AT)),
    cites=[CPWE.section("B1.2"), PENRHYN.section("C1.2")],
    cautions=AVERAGING,
)
water_ingestion = Equation(
    "Intake by ingestion of water",
    intake,
    C_w * (IR_w * B * EF * ED / (BW * AT)),
    cites=PENRHYN.section("C1.3.1"),
    cautions=AVERAGING,
)
produce_ingestion = Equation(
    "Intake by ingestion of home-grown produce",
    intake,
    C_p * (IR_p * FH * B * EF * ED / (BW * AT)),
    cites=PENRHYN.section("C1.3.2"),
    cautions=AVERAGING,
)
fish_ingestion = Equation(
    "Intake by ingestion of fish",
    intake,
    C_f * (IR_f * FI_catch * B * EF * ED / (BW * AT)),
    cites=PENRHYN.section("C1.3.2"),
    cautions=AVERAGING,
)
oyster_ingestion = Equation(
    "Intake by ingestion of oysters",
    intake,
    C_o * (N_o * W_o * FI_catch * B * EF * ED / (BW * AT)),
    cites=PENRHYN.section("C1.3.2"),
    cautions=AVERAGING,
)
soil_ingestion = Equation(
    "Intake by ingestion of soil or sediment",
    intake,
    C_s * (IR_s * FI * B * CF * EF * ED / (BW * AT)),
    cites=[CPWE.section("B1.3.1"), PENRHYN.section("C1.3.3")],
    cautions=AVERAGING,
)
water_dermal = Equation(
    "Intake by dermal contact with water",
    intake,
    C_w * (SA_w * ET * K_p * CF_water * EF * ED / (BW * AT)),
    cites=PENRHYN.section("C1.4.2"),
    cautions=AVERAGING,
)
soil_dermal = Equation(
    "Intake by dermal contact with soil, US EPA form",
    intake,
    C_s * (SA_s * AF * ABS_d * CF * EV * EF * ED / (BW * AT)),
    cites=[CPWE.section("B1.4.2"), PENRHYN.section("C1.4.3")],
    cautions=AVERAGING,
    findings=[
        erratum(
            "The audited copies report a dose per event as a dose per day. EV, the number of "
            "events a day, is missing; at its default of 1 the number is unchanged.",
            printed=C_s * (SA_s * AF * ABS_d * CF * EF * ED / (BW * AT)),
        )
    ],
)
soil_dermal_hawley = Equation(
    "Intake by dermal contact with soil, Hawley's form",
    intake,
    C_s * (SA_s * AF * Abs * ET * ME * CF * EF * ED / (BW * AT)),
    cites=[CPWE.section("B1.4.2"), PENRHYN.section("C1.4.3")],
    cautions=AVERAGING,
)
soil_ingestion_per_day = Equation(
    "Daily dose by ingestion of soil",
    dose,
    C_s * IR_s * conversion(1e-3, "(ug/mg)(kg/mg)", implied=True),
    cites=GASWORKS.section("11.4.5"),
)
