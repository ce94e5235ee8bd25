"""Averaging factors, doses and exposure concentrations."""

from dataclasses import replace

from .. import common
from ..common import DAYS_A_YEAR, HOURS_A_DAY, MG_PER_KG, MW, K_p, log_K_ow, outlasts
from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    Equation,
    Range,
    Variable,
    constant,
    conversion,
    in_unit,
    note,
    query,
)
from ..documents import PIER8

EF_a = Variable("EF_a", "day/week", "days a week", Range(0, 7), example=5)
EF_b = Variable("EF_b", "week/year", "weeks a year", Range(0, 366 / 7), example=44)
AF_time = Variable("AF", "1", "exposure averaging factor, time driven", FRACTION, example=0.246)
AF_event = Variable("AF", "1", "exposure averaging factor, event driven", FRACTION, example=0.603)
ED = replace(common.ED, example=1.5)
ET = replace(common.ET, example=9.8)
BW = replace(common.BW, example=70.7)
AT = Variable("AT", "year", "averaging time", POSITIVE, example=1.5, plausible=Range(0, 120))
ADD = Variable("ADD", "mg/kg/day", "average daily dose", NON_NEGATIVE)
ADD_ingestion = Variable(
    "ADD_ingestion", "mg/kg/day", "dose by ingestion", NON_NEGATIVE, example=1.3e-5
)
ADD_dermal = Variable(
    "ADD_dermal", "mg/kg/day", "dose by dermal contact", NON_NEGATIVE, example=9.2e-7
)
C_soil = Variable("C_soil", "ug/g", "concentration in soil", MG_PER_KG, example=15.8)
C_GW = Variable("C_GW", "ug/L", "concentration in groundwater", NON_NEGATIVE, example=107.8)
C_vapour = Variable("C_vapour", "ug/m3", "concentration in soil vapour", NON_NEGATIVE, example=799)
C_air = Variable("C_air", "mg/m3", "exposure concentration in air", NON_NEGATIVE, example=2.3e-7)
C_cancer = Variable("C_cancer", "mg/m3", "exposure concentration for cancer risk", NON_NEGATIVE)
IR = Variable("IR", "g/day", "ingestion rate of soil", NON_NEGATIVE, example=0.1)
IR_GW = Variable("IR_GW", "L/day", "ingestion rate of groundwater", NON_NEGATIVE, example=0.1)
RAF_oral = Variable(
    "RAF_oral",
    "1",
    "relative absorption factor, oral",
    NON_NEGATIVE,
    example=1,
    plausible=Range(0, 2),
)
RAF = Variable(
    "RAF",
    "1",
    "relative absorption factor, dermal",
    NON_NEGATIVE,
    example=0.01,
    plausible=Range(0, 2),
)
SA = Variable("SA", "cm2", "area of exposed skin", NON_NEGATIVE, example=3400)
SAF = Variable("SAF", "g/cm2/day", "soil adhesion factor", NON_NEGATIVE, example=2e-4)
PA = Variable("PA", "kg/m3", "particulate concentration in air", NON_NEGATIVE, example=1e-7)
FPM_inh = Variable("FPM_inh", "1", "fraction of PM10 that is deposited", FRACTION, example=0.6)
VA = Variable("VA", "1", "vapour attenuation factor", FRACTION, example=0.02)

TO_MG = conversion(1e-3, "mg/ug", implied=True)
TO_LITRES = conversion(1e-3, "L/cm3", implied=True)
ALL_DAY = conversion(24, "hr/day", implied=True)
IMPLIED = note("The audited copy implies its conversions of units, and does not print them.")
AVERAGING = [outlasts(ED, AT)]
EXAMPLE = PIER8.whole()

time_driven_factor = Equation(
    "Exposure averaging factor, time driven",
    AF_time,
    ET * EF_a * EF_b / (HOURS_A_DAY * DAYS_A_YEAR),
    cites=PIER8.equation("C-1"),
)
event_driven_factor = Equation(
    "Exposure averaging factor, event driven",
    AF_event,
    EF_a * EF_b / DAYS_A_YEAR,
    cites=PIER8.equation("C-2"),
)
soil_ingestion = Equation(
    "Dose by incidental ingestion of soil",
    ADD,
    C_soil * IR * RAF_oral * AF_event * ED / (BW * AT) * TO_MG,
    cites=EXAMPLE,
    findings=[IMPLIED],
    cautions=AVERAGING,
)
soil_dermal = Equation(
    "Dose by dermal contact with soil",
    ADD,
    C_soil * SA * SAF * RAF * AF_event * ED / (BW * AT) * TO_MG,
    cites=EXAMPLE,
    findings=[IMPLIED],
    cautions=AVERAGING,
)
particulate_concentration = Equation(
    "Exposure concentration from soil particulate",
    C_air,
    C_soil * PA * FPM_inh * AF_time * conversion(1, "(mg/kg)/(ug/g)", implied=True),
    cites=EXAMPLE,
)
carcinogenic_concentration = Equation(
    "Exposure concentration for carcinogenic effects",
    C_cancer,
    C_air * (ED / AT),
    cites=EXAMPLE,
    cautions=AVERAGING,
)

HOURLY_DOSE = C_GW * SA * K_p * AF_event * ED / (BW * AT) * TO_MG * TO_LITRES
groundwater_dermal = Equation(
    "Dose by dermal contact with groundwater",
    ADD,
    HOURLY_DOSE * ALL_DAY,
    cites=EXAMPLE,
    cautions=AVERAGING,
    findings=[
        query(
            "The audited copy's formula gives a dose per hour. Its result, a dose per day, needs "
            "24 hours of contact a day, for a worker who is on site for 9.8. The calculator "
            "follows that result; the corrected form takes the hours of contact, ET.",
            printed=HOURLY_DOSE,
            corrected=HOURLY_DOSE * ET,
        ),
        IMPLIED,
    ],
)
permeability = Equation(
    "Dermal permeability constant of an organic chemical",
    K_p,
    10 ** (-2.80 + 0.66 * log_K_ow - constant(0.0056, "mol/g") * MW) * in_unit("cm/hr"),
    cites=EXAMPLE,
    logarithmic=True,
)
groundwater_ingestion = Equation(
    "Dose by incidental ingestion of groundwater",
    ADD,
    C_GW * IR_GW * AF_event * ED / (BW * AT) * TO_MG,
    cites=EXAMPLE,
    findings=[IMPLIED],
    cautions=AVERAGING,
)
total_direct_contact = Equation(
    "Total dose by direct contact", ADD, ADD_ingestion + ADD_dermal, cites=EXAMPLE
)
vapour_concentration = Equation(
    "Exposure concentration from soil vapour",
    C_air,
    C_vapour * VA * AF_time * TO_MG,
    cites=EXAMPLE,
    findings=[IMPLIED],
)
