"""NEPM Equations 22 to 30: uptake of organic chemicals by roots, tubers, leaves and fruit."""

from dataclasses import replace

from ..common import K_oc, K_ow, f_oc, log_K_ow, rho_s, theta_ws
from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    Equation,
    Range,
    Term,
    Variable,
    as_term,
    conversion,
    erratum,
    exp,
    in_unit,
    piecewise,
    query,
)
from ..documents import NEPM


def _concentration_factor(crop: str, description: str, example: float) -> Variable:
    meaning = f"concentration in {description} (fresh weight) over that in soil (dry weight)"
    return Variable(f"CF_{crop}", "1", meaning, NON_NEGATIVE, example=example, ratio="g/g")


def _by_mass(name: str, description: str, default: float) -> Variable:
    return Variable(name, "1", f"{description}, by mass", FRACTION, default=default, ratio="g/g")


CF_root = _concentration_factor("root", "root vegetables", 0.029)
CF_tuber = _concentration_factor("tuber", "tubers", 0.031)
CF_green = _concentration_factor("green", "green vegetables", 0.052)
CF_fruit = _concentration_factor("fruit", "tree fruit", 0.0014)
rho_p = Variable("rho_p", "g/cm3", "density of the plant tissue", POSITIVE, default=1)
CAPITAL_F = {f_oc: r"F_{\mathrm{oc}}"}

# Root crops
Q_root = Variable("Q", "cm3/day", "transpiration stream flow rate", POSITIVE, default=1000)
W_root = _by_mass("W", "water content of the root", 0.89)
L_root = _by_mass("L", "lipid content of the root", 0.025)
k_g_root = Variable("k_g", "1/day", "growth rate constant", NON_NEGATIVE, default=0.1)
k_m = Variable(
    "k_m", "1/day", "metabolism rate constant", NON_NEGATIVE, latex=r"K_{\mathrm{m}}", default=0
)
RV = Variable("RV", "cm3", "volume of the root", POSITIVE, default=1000)

ROOT_PARTITION = W_root / rho_p + L_root / rho_p * 1.22 * K_ow**0.77


def _root_balance(outflow: Term) -> Term:
    return (Q_root / (K_oc * f_oc)) / (outflow + (k_g_root + k_m) * rho_p * RV)


cf_root = Equation(
    "Concentration factor, root crops",
    CF_root,
    _root_balance(Q_root / ROOT_PARTITION),
    cites=NEPM.equation(22),
    notation=CAPITAL_F,
    findings=[
        erratum(
            "The audited copy's denominator adds cm3/g to g/day. Its first term should be Q "
            "divided by the bracket: the steady-state balance of the root. The correction rests "
            "on the units; the equation's own source (EA 2009) was not available.",
            printed=_root_balance(ROOT_PARTITION),
        )
    ],
)

# Tuber crops
k_1 = Variable("k_1", "1/hr", "rate of flux into the potato", NON_NEGATIVE, example=0.0145)
k_2 = Variable("k_2", "1/hr", "rate of flux out of the potato", NON_NEGATIVE, example=0.0188)
k_g_tuber = Variable("k_g", "1/hr", "growth rate of the potato", NON_NEGATIVE, default=0.0014)
K_pw = Variable("K_pw", "cm3/g", "potato-water partition coefficient", POSITIVE, example=1.05)
K_ch = Variable(
    "K_ch", "cm3/g", "carbohydrate-water partition coefficient", NON_NEGATIVE, example=1
)
W_tuber = _by_mass("W", "water content of the potato", 0.79)
L_tuber = _by_mass("L", "lipid content of the potato", 0.001)
f_ch = _by_mass("f_ch", "carbohydrate content of the potato", 0.209)
D_water = Variable(
    "D_water", "m2/s", "diffusivity in water", POSITIVE, example=6.6e-10, plausible=Range(0, 1e-7)
)
R = Variable("R", "m", "radius of the potato", POSITIVE, default=0.04, plausible=Range(0, 0.5))

cf_tuber = Equation(
    "Concentration factor, tuber crops", CF_tuber, k_1 / (k_2 + k_g_tuber), cites=NEPM.equation(23)
)
tuber_uptake_rate = Equation(
    "Rate of flux into the potato",
    k_1,
    k_2 * (K_pw / (K_oc * f_oc)),
    cites=NEPM.equation(24),
    notation=CAPITAL_F,
)
tuber_partition = Equation(
    "Potato-water partition coefficient",
    K_pw,
    W_tuber / rho_p + f_ch * K_ch + L_tuber / rho_p * 1.22 * K_ow**0.77,
    cites=NEPM.equation(25),
)
tuber_loss_rate = Equation(
    "Rate of flux out of the potato",
    k_2,
    23 * (conversion(3600, "s/hr") * D_water * (W_tuber ** (as_term(7) / 3) / rho_p) / K_pw) / R**2,
    cites=NEPM.equation(26),
)
carbohydrate_partition = Equation(
    "Carbohydrate-water partition coefficient",
    K_ch,
    piecewise(
        (0.1, log_K_ow < 0),
        (0.2, log_K_ow < 1),
        (0.5, log_K_ow < 2),
        (1, log_K_ow < 3),
        (2, log_K_ow < 4),
        otherwise=3,
    )
    * in_unit("cm3/g"),
    cites=NEPM.section("1.5"),
)

# Green vegetables
cf_green = Equation(
    "Concentration factor, green vegetables",
    CF_green,
    (10 ** (0.95 * log_K_ow - 2.05) + 0.82)
    * in_unit("cm3/g")
    * (0.784 * 10 ** (-0.434 * (log_K_ow - 1.78) ** 2 / 2.44))
    * (rho_s / (theta_ws + rho_s * K_oc * f_oc)),
    cites=NEPM.equation(27),
)

# Tree fruit
C_stem = Variable("C_stem", "mg/g", "concentration in the woody stem", NON_NEGATIVE, example=6.27)
K_wood = Variable("K_wood", "cm3/g", "wood-water partition coefficient", POSITIVE, example=11.9)
C_soil = Variable(
    "C_soil",
    "mg/kg",
    "concentration in soil; 1 gives the ratio",
    Range(0, 1e6, low_open=True),
    default=1,
)
M_f = Variable("M_f", "g", "fresh mass of the fruit", POSITIVE, default=1)
Q_fruit = Variable(
    "Q_fruit", "cm3/g", "water that flows to each gram of fruit", NON_NEGATIVE, default=20
)
DM_fruit = _by_mass("DM_fruit", "dry matter content of the fruit", 0.16)
Q_stem = replace(Q_root, unit="cm3/year", default=25_000_000)
M = Variable("M", "g", "dry mass of the woody stem", POSITIVE, default=50_000)
k_e = Variable("k_e", "1/year", "rate of metabolism", NON_NEGATIVE, default=0)
k_g_stem = Variable("k_g", "1/year", "rate of dilution by growth", NON_NEGATIVE, default=0.01)

CHAINED = (
    "Chained as printed, Equations 28 and 29 give a fruit factor 1000 times below the "
    "unit-consistent one. The calculator follows the print: it is the legal text, and the "
    "published levels may rest on it."
)
STEM_BALANCE = (
    C_soil / (K_oc * f_oc) * 0.756 * exp(-((log_K_ow - 2.5) ** 2) / 2.58) * (Q_stem / M)
) / (Q_stem / (K_wood * M) + k_e + k_g_stem)


def _fruit_balance(factor: Term) -> Term:
    return factor * (M_f * Q_fruit * DM_fruit) * (C_stem / K_wood) / M_f / C_soil


cf_fruit = Equation(
    "Concentration factor, tree fruit",
    CF_fruit,
    _fruit_balance(as_term(0.001)),
    cites=NEPM.equation(28),
    findings=[
        query(
            f"In the stated units this needs 1000 where the audited copy prints 0.001. {CHAINED}",
            corrected=_fruit_balance(conversion(1000, "g/kg")),
        )
    ],
)
stem_concentration = Equation(
    "Concentration in the woody stem",
    C_stem,
    STEM_BALANCE,
    cites=NEPM.equation(29),
    notation=CAPITAL_F,
    findings=[
        query(
            f"In the stated units this needs a factor 0.001 that the audited copy lacks. {CHAINED}",
            corrected=STEM_BALANCE * conversion(0.001, "kg/g"),
        )
    ],
)
wood_partition = Equation(
    "Wood-water partition coefficient",
    K_wood,
    10 ** (-0.27 + 0.632 * log_K_ow) * in_unit("cm3/g"),
    cites=NEPM.equation(30),
    logarithmic=True,
)
