"""The variables of the HIL equations. Examples are from the NEPM's two worked examples."""

from ..common import DAYS_A_YEAR, ED, HOURS_A_DAY, HOURS_IN_DAY, LEVEL, outlasts
from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    POSITIVE_FRACTION,
    Caution,
    Range,
    Variable,
    constant,
    sum_over_groups,
)
from ..risk.characterisation import TRV_i as TRV_i

HIL = Variable("HIL", "mg/kg", "health investigation level for the pathway", LEVEL)
HIL_total = Variable(
    "HIL", "mg/kg", "health investigation level, all pathways", LEVEL, example=14.5
)
HIL_vapour = Variable("HIL", "mg/m3", "interim HIL in soil vapour", LEVEL)


def _pathway_level(pathway: str, route: str, example: float) -> Variable:
    description = f"HIL for {route}; infinite where the pathway is left out"
    return Variable(
        f"HIL_{pathway}", "mg/kg", description, LEVEL, default=LEVEL.high, example=example
    )


HIL_ingestion = _pathway_level("ingestion", "ingestion of soil and dust", 48)
HIL_dermal = _pathway_level("dermal", "dermal contact", 300)
HIL_plant = _pathway_level("plant", "home-grown produce", 21)
HIL_dust = _pathway_level("dust", "inhalation of dust", 665)

TRV_o = Variable(
    "TRV_o", "mg/kg/day", "oral toxicity reference value, threshold", POSITIVE, example=0.0008
)
TRV_D = Variable(
    "TRV_D", "mg/kg/day", "dermal toxicity reference value, threshold", POSITIVE, example=0.0008
)
SF_o = Variable(
    "TRV_o", "1/(mg/kg/day)", "oral toxicity reference value, non-threshold", POSITIVE, example=0.5
)
SF_D = Variable(
    "TRV_D",
    "1/(mg/kg/day)",
    "dermal toxicity reference value, non-threshold",
    POSITIVE,
    example=0.5,
)
UR_i = Variable(
    "TRV_i",
    "1/(mg/m3)",
    "inhalation toxicity reference value, non-threshold",
    POSITIVE,
    example=0.143,
)
BI_o = Variable("BI_o", "1", "background oral intake, as a share of the TRV", FRACTION, example=0.6)
BI_i = Variable(
    "BI_i", "1", "background by inhalation, as a share of the TRV", FRACTION, example=0.2
)
TR = Variable("TR", "1", "target risk", POSITIVE_FRACTION, example=1e-5, plausible=Range(0, 0.01))
BA_o = Variable("BA_o", "1", "oral bioavailability", FRACTION, example=1)
DAF = Variable("DAF", "1", "dermal absorption factor", FRACTION, example=0.06)
ADAF = Variable(
    "ADAF",
    "1",
    "age-dependent adjustment factor",
    POSITIVE,
    default=1,
    example=(3, 1),
    plausible=Range(0, 10),
)

AT_T = Variable("AT_T", "day", "averaging time, threshold", POSITIVE, example=2190)
AT_T_hours = Variable("AT_T", "hr", "averaging time in hours, threshold", POSITIVE, example=52560)
AT_NT = Variable("AT_NT", "day", "averaging time, non-threshold", POSITIVE, default=25550)
AT_NT_hours = Variable(
    "AT_NT", "hr", "averaging time in hours, non-threshold", POSITIVE, default=613200
)

SA = Variable("SA", "cm2", "area of exposed skin", NON_NEGATIVE, example=(2700, 6300))
AF = Variable("AF", "mg/cm2/day", "soil-to-skin adherence factor", NON_NEGATIVE, example=0.5)
ET_o = Variable("ET_o", "hr/day", "time spent outdoors", HOURS_IN_DAY, example=4)
ET_i = Variable("ET_i", "hr/day", "time spent indoors", HOURS_IN_DAY, example=20)
PEF_o = Variable(
    "PEF_o",
    "m3/kg",
    "particulate emission factor, outdoors",
    Range(0, low_open=True, infinite=True),
    example=3e10,
)
PEF_i = Variable(
    "PEF_i", "m3/kg", "particulate emission factor, indoors", PEF_o.range, example=2.6e7
)
TF = Variable("TF", "1", "indoor dust transport factor", FRACTION, example=0.5)
RF = Variable("RF", "1", "lung retention factor", FRACTION, example=0.375)
alpha = Variable("alpha", "1", "attenuation from soil vapour to air", FRACTION, example=0.1)
UF_V = Variable("UF_V", "kg/day", "plant uptake factor", NON_NEGATIVE, example=4.4e-4)
contact_rate = Variable(
    "contact_rate",
    "kg/day",
    "soil contacted in a day",
    NON_NEGATIVE,
    latex=r"\text{contact rate}",
    example=1e-4,
)


double_counted = Variable(
    "double_counted",
    "1",
    "share of the intake from produce that is in the background already",
    Range(0, 1, high_open=True),
    latex=r"\text{double counted}",
    default=0.5,
)


def _intake_factor(route: str, unit: str, description: str, example: float) -> Variable:
    latex = rf"\text{{Intake Factor}}_{{\mathrm{{{route}}}}}"
    description = f"lifetime intake factor for {description}"
    return Variable(f"IF_{route}", unit, description, NON_NEGATIVE, latex=latex, example=example)


IF_o = _intake_factor("o", "kg/kg/day", "ingestion", 3.5e-6)
IF_D = _intake_factor("D", "kg/kg/day", "dermal contact", 4.3e-6)
IF_dust = _intake_factor("dust", "kg/m3", "dust", 7e-9)
IF_volatile = _intake_factor("volatile", "1", "vapour", 0.0417)
IF_plant = _intake_factor("plant", "kg/kg/day", "produce", 9e-6)

LONG_DAY = Caution(
    ET_o + ET_i > constant(24.001, "hr/day"), "ET_o and ET_i add to more than 24 hours"
)
PAST_AT_T = outlasts(ED * DAYS_A_YEAR, AT_T)
PAST_AT_T_HOURS = outlasts(ED * DAYS_A_YEAR * HOURS_A_DAY, AT_T_hours)
_YEARS = sum_over_groups(ED, over=(ED,))
PAST_AT_NT = outlasts(_YEARS * DAYS_A_YEAR, AT_NT)
PAST_AT_NT_HOURS = outlasts(_YEARS * DAYS_A_YEAR * HOURS_A_DAY, AT_NT_hours)
