"""The forward forms: from a concentration in soil to a hazard quotient or a risk, by pathway.

The NEPM prints only their inverses. Each HIL is proved to follow from one of these.
"""

from functools import reduce
from operator import add

from ..common import AT, BW, CF, ED, EF, C_s, IR_s, intake
from ..declare import NON_NEGATIVE, Caution, Equation, Model, Term, Variable, sum_over_groups
from ..documents import SUPPLEMENT
from ..intake import pathways
from ..risk import characterisation as risk
from ..risk.characterisation import EC
from .variables import (
    ADAF,
    AF,
    AT_NT,
    AT_T,
    DAF,
    LONG_DAY,
    PAST_AT_NT,
    PAST_AT_NT_HOURS,
    PAST_AT_T,
    PAST_AT_T_HOURS,
    RF,
    SA,
    SF_D,
    TF,
    TRV_D,
    UF_V,
    AT_NT_hours,
    AT_T_hours,
    BA_o,
    BI_i,
    BI_o,
    ET_i,
    ET_o,
    HIL_dermal,
    HIL_dust,
    HIL_ingestion,
    HIL_plant,
    PEF_i,
    PEF_o,
    SF_o,
    TRV_o,
    UR_i,
    alpha,
    contact_rate,
    double_counted,
)

FORWARD = SUPPLEMENT.whole("a forward form of the NEPM's HIL equations")

C_vapour = Variable("C_vapour", "mg/m3", "concentration in soil vapour", NON_NEGATIVE, example=1e-5)
HI = Variable("HI", "1", "hazard index, or risk as a multiple of the target", NON_NEGATIVE)
PER_GROUP = (ADAF, IR_s, SA, UF_V, ET_o, ET_i, EF, ED, BW)


def _form(title: str, output: Variable, body: Term, *cautions: Caution) -> Equation:
    return Equation(title, output, body, cites=FORWARD, cautions=cautions, upstream=False)


def _lifetime(daily: Equation, averaging_time: Variable, *cautions: Caution) -> Equation:
    """The same exposure, added over receptor groups and weighted for age."""
    body = sum_over_groups(ADAF * daily.using(AT_T=averaging_time).body, over=PER_GROUP)
    return _form(f"{daily.title}, over a lifetime", daily.output, body, *cautions)


contact_intake = _form(
    "Intake from contact with soil", intake, C_s * contact_rate * EF * ED / (BW * AT)
)
hazard_index = _form(
    "Hazard index of a concentration, from each pathway's HIL",
    HI,
    C_s / HIL_ingestion + C_s / HIL_dermal + C_s / HIL_plant + C_s / HIL_dust,
)

effect = Variable("effect", "1", "hazard quotient or risk", NON_NEGATIVE, latex=r"\text{Effect}")
effect_plant = Variable(
    "effect_plant",
    "1",
    "hazard quotient or risk from produce, unadjusted",
    NON_NEGATIVE,
    latex=r"\text{Effect}_{\mathrm{plant}}",
    example=0.5,
)
PATHWAY_EFFECTS = {
    pathway: Variable(
        f"E_{pathway}",
        "1",
        f"hazard quotient or risk, {pathway}",
        NON_NEGATIVE,
        default=0,
        example=0.1,
    )
    for pathway in ("ingestion", "dermal", "plant", "dust")
}
plant_effect_adjusted = _form(
    "Effect of produce, less what the background counts already",
    effect,
    effect_plant * (1 - double_counted),
)
total_effect = Equation(
    "Hazard index or total risk",
    effect,
    reduce(add, PATHWAY_EFFECTS.values()),
    cites=FORWARD,
    upstream=False,
    optional=PATHWAY_EFFECTS.values(),
)

_swallowed = pathways.soil_ingestion.using(FI=1, B=BA_o, AT=AT_T).body
ingestion_intake = _form("Intake from soil and dust", intake, _swallowed, PAST_AT_T)
dermal_intake = _form(
    "Intake through the skin", intake, C_s * CF * SA * AF * DAF * EF * ED / (BW * AT_T), PAST_AT_T
)
plant_intake = _form("Intake from produce", intake, C_s * UF_V * EF * ED / (BW * AT_T), PAST_AT_T)
dust_concentration = _form(
    "Exposure concentration from dust",
    EC,
    (C_s / PEF_o * ET_o + C_s * TF / PEF_i * ET_i) * RF * EF * ED / AT_T_hours,
    LONG_DAY,
    PAST_AT_T_HOURS,
)
vapour_concentration = _form(
    "Exposure concentration from vapour",
    EC,
    C_vapour * alpha * ET_i * EF * ED / AT_T_hours,
    PAST_AT_T_HOURS,
)

ingestion_intake_lifetime = _lifetime(ingestion_intake, AT_NT, PAST_AT_NT)
dermal_intake_lifetime = _lifetime(dermal_intake, AT_NT, PAST_AT_NT)
plant_intake_lifetime = _lifetime(plant_intake, AT_NT, PAST_AT_NT)
dust_concentration_lifetime = _lifetime(dust_concentration, AT_NT_hours, LONG_DAY, PAST_AT_NT_HOURS)
vapour_concentration_lifetime = _lifetime(vapour_concentration, AT_NT_hours, PAST_AT_NT_HOURS)

_oral_hazard = risk.hazard_quotient.using(TRV=TRV_o, BI=BI_o)
_dermal_hazard = risk.hazard_quotient.using(TRV=TRV_D, BI=BI_o)
_inhaled_hazard = risk.inhalation_hazard_quotient.using(BI=BI_i)
ingestion_hazard = Model("Hazard quotient, soil ingestion", ingestion_intake, _oral_hazard)
dermal_hazard = Model("Hazard quotient, dermal contact", dermal_intake, _dermal_hazard)
plant_hazard = Model("Hazard quotient, produce", plant_intake, _oral_hazard)
dust_hazard = Model("Hazard quotient, dust", dust_concentration, _inhaled_hazard)
vapour_hazard = Model("Hazard quotient, vapour", vapour_concentration, _inhaled_hazard)

_oral_risk = risk.cancer_risk.using(SF=SF_o)
_dermal_risk = risk.cancer_risk.using(SF=SF_D)
_inhaled_risk = risk.inhalation_cancer_risk.using(UR=UR_i)
ingestion_risk = Model("Cancer risk, soil ingestion", ingestion_intake_lifetime, _oral_risk)
dermal_risk = Model("Cancer risk, dermal contact", dermal_intake_lifetime, _dermal_risk)
plant_risk = Model("Cancer risk, produce", plant_intake_lifetime, _oral_risk)
dust_risk = Model("Cancer risk, dust", dust_concentration_lifetime, _inhaled_risk)
vapour_risk = Model("Cancer risk, vapour", vapour_concentration_lifetime, _inhaled_risk)
