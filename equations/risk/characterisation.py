"""Hazard quotients and cancer risks, for an intake and for a concentration in air."""

from ..common import intake
from ..declare import FRACTION, NON_NEGATIVE, POSITIVE, Equation, Variable
from ..documents import SUPPLEMENT

TRV = Variable("TRV", "mg/kg/day", "tolerable daily intake", POSITIVE, example=0.0008)
TRV_i = Variable("TRV_i", "mg/m3", "tolerable concentration in air", POSITIVE, example=5e-6)
BI = Variable(
    "BI", "1", "share of the tolerable exposure taken up by background", FRACTION, default=0
)
SF = Variable("SF", "1/(mg/kg/day)", "cancer slope factor", POSITIVE, example=0.5)
UR = Variable("UR", "1/(mg/m3)", "inhalation unit risk", POSITIVE, example=0.143)
EC = Variable(
    "EC", "mg/m3", "exposure concentration in air, averaged over time", NON_NEGATIVE, example=1e-6
)
HQ = Variable("HQ", "1", "hazard quotient", NON_NEGATIVE)
risk = Variable("risk", "1", "added lifetime risk of cancer", NON_NEGATIVE, latex=r"\text{Risk}")

THRESHOLD = SUPPLEMENT.whole("the criterion behind the NEPM's threshold equations")
NON_THRESHOLD = SUPPLEMENT.whole("the criterion behind the NEPM's non-threshold equations")

hazard_quotient = Equation(
    "Hazard quotient of an intake", HQ, intake / (TRV * (1 - BI)), cites=THRESHOLD
)
cancer_risk = Equation("Cancer risk of an intake", risk, intake * SF, cites=NON_THRESHOLD)
inhalation_hazard_quotient = Equation(
    "Hazard quotient of a concentration in air", HQ, EC / (TRV_i * (1 - BI)), cites=THRESHOLD
)
inhalation_cancer_risk = Equation(
    "Cancer risk of a concentration in air", risk, EC * UR, cites=NON_THRESHOLD
)
