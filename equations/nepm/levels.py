"""Equations 1 to 18: the HIL of each pathway, and their combination."""

from fractions import Fraction

from ..common import AT, BW, CF, DAYS_A_YEAR, ED, EF, HOURS_A_DAY, LEVEL, C_s, IR_s, outlasts
from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    Caution,
    Derivation,
    Equation,
    Named,
    Number,
    Range,
    Variable,
    conversion,
    note,
    piecewise,
    sum_over_groups,
)
from ..documents import NEPM
from ..plant.uptake import CF_fruit, CF_green, CF_root, CF_tuber
from . import exposure
from .exposure import PER_GROUP, C_vapour
from .variables import (
    ADAF,
    AF,
    AT_NT,
    AT_T,
    DAF,
    HIL,
    IF_D,
    LONG_DAY,
    PAST_AT_NT,
    PAST_AT_NT_HOURS,
    PAST_AT_T,
    PAST_AT_T_HOURS,
    RF,
    SA,
    SF_D,
    TF,
    TR,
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
    HIL_total,
    HIL_vapour,
    IF_dust,
    IF_o,
    IF_plant,
    IF_volatile,
    PEF_i,
    PEF_o,
    SF_o,
    TRV_i,
    TRV_o,
    UR_i,
    alpha,
    contact_rate,
    double_counted,
)

acceptable_intake = Variable(
    "acceptable_intake",
    "mg/kg/day",
    "acceptable intake from soil",
    NON_NEGATIVE,
    latex=r"\text{acceptable intake}",
    example=3.2e-4,
)
HIL_pathway = Variable("HIL_pathway", "mg/kg", "HIL for one pathway", LEVEL, example=48)
HIL_unadjusted = Variable("HIL_plant", "mg/kg", "HIL for produce, unadjusted", LEVEL, example=10.7)
share = Variable(
    "share", "%", "the pathway's contribution", Range(0, 100), latex=r"\text{contribution}"
)
F_HG = Variable("F_HG", "1", "fraction of produce that is home-grown", FRACTION, example=0.1)
C_tuber = Variable("C_tuber", "kg/day", "consumption of tubers", NON_NEGATIVE, example=0.028)
C_root = Variable("C_root", "kg/day", "consumption of root vegetables", NON_NEGATIVE, example=0.017)
C_green = Variable(
    "C_green", "kg/day", "consumption of green vegetables", NON_NEGATIVE, example=0.055
)
C_fruit = Variable("C_fruit", "kg/day", "consumption of tree fruit", NON_NEGATIVE, example=0.18)
InhR = Variable("InhR", "m3/day", "inhalation rate of a reference adult", POSITIVE, default=20)
BW_adult = Variable("BW", "kg", "body weight of a reference adult", POSITIVE, default=70)

age = Variable("age", "year", "age at which the exposure starts", NON_NEGATIVE, example=1)
band_start = Variable(
    "band_start",
    "year",
    "age at which the band starts",
    NON_NEGATIVE,
    latex=r"\text{from}",
    example=2,
)
band_end = Variable(
    "band_end",
    "year",
    "age at which the band ends",
    Range(0, infinite=True),
    latex=r"\text{until}",
    example=16,
)
AT_hours = Variable("AT_hours", "hr", "averaging time in hours", POSITIVE)
ED_band = Variable("ED_band", "year", "years of exposure in the band", NON_NEGATIVE)
a_first = Named(
    Variable("a_first", "year", "first age that counts"),
    piecewise((age, age > band_start), otherwise=band_start),
)
a_last = Named(
    Variable("a_last", "year", "last age that counts"),
    piecewise((age + ED, age + ED < band_end), otherwise=band_end),
)

ALL = Number(Fraction(1), latex=r"100\%")
DUSTY_HOURS = 1 / PEF_o * ET_o + 1 / PEF_i * TF * ET_i
AGE_ADJUSTED = note(
    "ADAF is applied in Attachment B; at its default of 1 the sum is the printed one."
)


def _notation(pathway: str) -> dict[Variable, str]:
    """The NEPM names each level for its pathway, and marks the child's values with a C."""
    level = rf"\mathit{{HIL}}_{{\text{{{pathway}}}}}"
    return {HIL: level, HIL_vapour: level} | {
        variable: rf"\mathit{{{variable.name.partition('_')[0]}}}_{{\mathrm{{{subscript}}}}}"
        for variable, subscript in {
            BW: "C",
            ED: "C",
            SA: "C",
            IR_s: "SC",
            ET_o: "co",
            ET_i: "ci",
        }.items()
    }


hil_general = Equation(
    "General form of a threshold HIL",
    HIL,
    acceptable_intake * BW * AT / (contact_rate * EF * ED),
    cites=NEPM.equation(1),
    derivation=Derivation(exposure.contact_intake, C_s, at=acceptable_intake),
    cautions=[outlasts(ED * DAYS_A_YEAR, AT)],
)
_reciprocals = 1 / HIL_ingestion + 1 / HIL_dermal + 1 / HIL_plant + 1 / HIL_dust
hil_combined = Equation(
    "HIL for all pathways together",
    HIL_total,
    1 / _reciprocals,
    cites=NEPM.equation(2),
    derivation=Derivation(exposure.hazard_index, C_s, at=1),
    notation={HIL_plant: r"\mathit{HIL}_{\text{plant uptake}}"},
    optional=[HIL_ingestion, HIL_dermal, HIL_plant, HIL_dust],
    cautions=[Caution(_reciprocals <= 0, "no pathway has a finite HIL, so the result is infinite")],
)
pathway_contribution = Equation(
    "Contribution of one pathway",
    share,
    (1 / HIL_pathway) / (1 / HIL_total) * conversion(100, "%"),
    cites=NEPM.section("1.2"),
    cautions=[
        Caution(HIL_total > 1.01 * HIL_pathway, "HIL is above HIL_pathway, which it includes")
    ],
)

hil_ingestion_threshold = Equation(
    "Soil ingestion HIL, threshold contaminant",
    HIL,
    TRV_o * (ALL - BI_o) * BW * AT_T / (IR_s * BA_o * CF * EF * ED),
    cites=NEPM.equation(3),
    derivation=Derivation(exposure.ingestion_hazard, C_s, at=1),
    cautions=[PAST_AT_T],
    notation=_notation("ingestion"),
)
intake_factor_ingestion = Equation(
    "Lifetime intake factor, soil ingestion",
    IF_o,
    sum_over_groups(ADAF * (IR_s * BA_o * CF * EF * ED / (BW * AT_NT)), over=PER_GROUP),
    cites=NEPM.equation(5),
    cautions=[PAST_AT_NT],
    optional=[ADAF],
    findings=[
        AGE_ADJUSTED,
        note(
            "In Attachment B the audited copy labels CF mg/kg, where it is kg/mg, and says "
            '"Equations 3 and 4" for 4 and 5.'
        ),
    ],
)
hil_ingestion_nonthreshold = Equation(
    "Soil ingestion HIL, non-threshold contaminant",
    HIL,
    TR / (IF_o * SF_o),
    cites=NEPM.equation(4),
    derivation=Derivation(exposure.ingestion_risk, C_s, at=TR, given=(intake_factor_ingestion,)),
    notation=_notation("ingestion"),
)

hil_dermal_threshold = Equation(
    "Dermal HIL, threshold contaminant",
    HIL,
    TRV_D * (ALL - BI_o) * BW * AT_T / (SA * AF * DAF * CF * EF * ED),
    cites=NEPM.equation(6),
    derivation=Derivation(exposure.dermal_hazard, C_s, at=1),
    cautions=[PAST_AT_T],
    notation=_notation("dermal"),
)
intake_factor_dermal = Equation(
    "Lifetime intake factor, dermal contact",
    IF_D,
    sum_over_groups(ADAF * (SA * AF * DAF * CF * EF * ED / (BW * AT_NT)), over=PER_GROUP),
    cites=NEPM.equation(8),
    cautions=[PAST_AT_NT],
    optional=[ADAF],
    findings=[AGE_ADJUSTED],
)
hil_dermal_nonthreshold = Equation(
    "Dermal HIL, non-threshold contaminant",
    HIL,
    TR / (IF_D * SF_D),
    cites=NEPM.equation(7),
    derivation=Derivation(exposure.dermal_risk, C_s, at=TR, given=(intake_factor_dermal,)),
    notation=_notation("dermal"),
    findings=[note("In Attachment B the audited copy writes HI for HIL.")],
)

hil_dust_threshold = Equation(
    "Dust inhalation HIL, threshold contaminant",
    HIL,
    TRV_i * (ALL - BI_i) * AT_T_hours / (DUSTY_HOURS * RF * EF * ED),
    cites=NEPM.equation(9),
    derivation=Derivation(exposure.dust_hazard, C_s, at=1),
    cautions=[LONG_DAY, PAST_AT_T_HOURS],
    notation=_notation("dust"),
    findings=[
        note(
            "In Attachment A the audited copy sets RF, EF and ED outside the fraction. Its result, "
            "665, follows the form of section 1.3.3.",
            printed=TRV_i * (ALL - BI_i) * AT_T_hours / DUSTY_HOURS * RF * EF * ED,
        )
    ],
)
intake_factor_dust = Equation(
    "Lifetime intake factor, dust",
    IF_dust,
    sum_over_groups(ADAF * (DUSTY_HOURS * RF * EF * ED / AT_NT_hours), over=PER_GROUP),
    cites=NEPM.equation(11),
    cautions=[LONG_DAY, PAST_AT_NT_HOURS],
    optional=[ADAF],
    findings=[AGE_ADJUSTED],
)
hil_dust_nonthreshold = Equation(
    "Dust inhalation HIL, non-threshold contaminant",
    HIL,
    TR / (IF_dust * UR_i),
    cites=NEPM.equation(10),
    derivation=Derivation(exposure.dust_risk, C_s, at=TR, given=(intake_factor_dust,)),
    notation=_notation("dust"),
)

hil_vapour_threshold = Equation(
    "Interim soil vapour HIL, threshold contaminant",
    HIL_vapour,
    TRV_i * (ALL - BI_i) * AT_T_hours / (alpha * ET_i * EF * ED),
    cites=NEPM.equation(12),
    derivation=Derivation(exposure.vapour_hazard, C_vapour, at=1),
    cautions=[PAST_AT_T_HOURS],
    notation=_notation("soil vapour"),
)
intake_factor_volatile = Equation(
    "Lifetime intake factor, vapour",
    IF_volatile,
    sum_over_groups(ADAF * (alpha * ET_i * EF * ED / AT_NT_hours), over=PER_GROUP),
    cites=NEPM.equation(14),
    cautions=[PAST_AT_NT_HOURS],
    optional=[ADAF],
    findings=[AGE_ADJUSTED],
)
hil_vapour_nonthreshold = Equation(
    "Interim soil vapour HIL, non-threshold contaminant",
    HIL_vapour,
    TR / (IF_volatile * UR_i),
    cites=NEPM.equation(13),
    derivation=Derivation(exposure.vapour_risk, C_vapour, at=TR, given=(intake_factor_volatile,)),
    notation=_notation("soil vapour"),
)

hil_plant_threshold = Equation(
    "Home-grown produce HIL, threshold contaminant",
    HIL,
    TRV_o * (ALL - BI_o) * BW * AT_T / (UF_V * EF * ED),
    cites=NEPM.equation(15),
    derivation=Derivation(exposure.plant_hazard, C_s, at=1),
    cautions=[PAST_AT_T],
    notation=_notation("plant uptake"),
)
plant_uptake_factor = Equation(
    "Plant uptake factor",
    UF_V,
    F_HG * (CF_tuber * C_tuber + CF_root * C_root + CF_green * C_green + CF_fruit * C_fruit),
    cites=NEPM.equation(16),
)
intake_factor_plant = Equation(
    "Lifetime intake factor, produce",
    IF_plant,
    sum_over_groups(ADAF * (UF_V * EF * ED / (BW * AT_NT)), over=PER_GROUP),
    cites=NEPM.equation(18),
    cautions=[PAST_AT_NT],
    optional=[ADAF],
    findings=[AGE_ADJUSTED],
)
hil_plant_nonthreshold = Equation(
    "Home-grown produce HIL, non-threshold contaminant",
    HIL,
    TR / (IF_plant * SF_o),
    cites=NEPM.equation(17),
    derivation=Derivation(exposure.plant_risk, C_s, at=TR, given=(intake_factor_plant,)),
    notation=_notation("plant uptake"),
)
hil_plant_adjusted = Equation(
    "Produce HIL, adjusted for double counting of metals",
    HIL,
    HIL_unadjusted / (1 - double_counted),
    cites=NEPM.section("1.3.5"),
    notation=_notation("plant, adjusted"),
)

averaging_time = Equation(
    "Averaging time in days, from one in years", AT_T, ED * DAYS_A_YEAR, cites=NEPM.section("1.3.1")
)
averaging_time_hours = Equation(
    "Averaging time in hours, threshold contaminant",
    AT_T_hours,
    ED * DAYS_A_YEAR * HOURS_A_DAY,
    cites=NEPM.section("1.3.3"),
)
hours_from_days = Equation(
    "Averaging time in hours, from one in days",
    AT_hours,
    AT * HOURS_A_DAY,
    cites=NEPM.section("1.3.3"),
    upstream=False,
)
unit_risk_from_oral = Equation(
    "Inhalation unit risk, from the oral slope factor",
    UR_i,
    SF_o * InhR / BW_adult,
    cites=NEPM.section("3.1"),
)
years_in_age_band = Equation(
    "Years of exposure that fall in one band of ages",
    ED_band,
    piecewise((a_last - a_first, a_last > a_first), otherwise=0),
    cites=NEPM.section("3.1"),
    upstream=False,
)
