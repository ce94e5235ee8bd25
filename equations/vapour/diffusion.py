"""Effective diffusion through soil, the capillary fringe and foundation cracks."""

from ..common import K_oc, f_oc, theta_ws
from ..declare import (
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    POSITIVE_FRACTION,
    Caution,
    Equation,
    Term,
    Variable,
)
from ..documents import CPWE, SUPPLEMENT


def _content(name: str, description: str, example: float) -> Variable:
    return Variable(
        name, "1", f"{description}, by volume", FRACTION, example=example, ratio="cm3/cm3"
    )


def _effective(zone: str, description: str, example: float) -> Variable:
    latex = rf"D_{{\mathrm{{{zone}}}}}^{{\mathrm{{eff}}}}"
    meaning = f"effective diffusion coefficient {description}"
    return Variable(f"D_{zone}", "cm2/s", meaning, POSITIVE, latex=latex, example=example)


H = Variable("H", "1", "Henry's law constant, dimensionless", POSITIVE, example=0.22)
D_air = Variable("D_air", "cm2/s", "diffusivity in air", POSITIVE, example=0.093)
D_wat = Variable("D_wat", "cm2/s", "diffusivity in water", POSITIVE, example=1.1e-5)
theta_T = Variable(
    "theta_T", "1", "total porosity", POSITIVE_FRACTION, example=0.38, ratio="cm3/cm3"
)
theta_as = _content("theta_as", "air content of the soil", 0.26)
theta_acap = _content("theta_acap", "air content of the capillary zone", 0.038)
theta_wcap = _content("theta_wcap", "water content of the capillary zone", 0.342)
theta_acrack = _content("theta_acrack", "air content of the cracks", 0.25)
theta_wcrack = _content("theta_wcrack", "water content of the cracks", 0.13)
D_s = _effective("s", "in soil", 0.00726)
D_cap = _effective("cap", "through the capillary zone", 2.17e-5)
D_crack = _effective("crack", "through foundation cracks", 0.00637)
D_ws = _effective("ws", "from groundwater to the surface", 0.00111)
h_cap = Variable("h_cap", "cm", "height of the capillary zone", NON_NEGATIVE, example=5)
h_v = Variable("h_v", "cm", "height of the unsaturated zone", NON_NEGATIVE, example=295)
L_GW = Variable("L_GW", "cm", "depth to groundwater", POSITIVE, example=300)
k_s = Variable("k_s", "cm3/g", "soil-water sorption coefficient", NON_NEGATIVE, example=0.38)


def _through_pores(air: Variable, water: Variable) -> Term:
    return D_air * (air**3.33 / theta_T**2) + D_wat * (1 / H) * (water**3.33 / theta_T**2)


def _overfull(air: Variable, water: Variable) -> Caution:
    text = f"{air.name} and {water.name} add to more than the total porosity theta_T"
    return Caution(air + water > 1.01 * theta_T, text)


d_eff_soil = Equation(
    "Effective diffusion coefficient in soil",
    D_s,
    _through_pores(theta_as, theta_ws),
    cites=SUPPLEMENT.whole("the form of CPWE Equation 8; CPWE cites it as Equations 3 and 4"),
    cautions=[_overfull(theta_as, theta_ws)],
)
soil_sorption = Equation(
    "Soil-water sorption coefficient",
    k_s,
    f_oc * K_oc,
    cites=SUPPLEMENT.whole("sorption to organic carbon, the product used in NEPM Equation 27"),
)
d_eff_capillary = Equation(
    "Effective diffusion coefficient through the capillary zone",
    D_cap,
    _through_pores(theta_acap, theta_wcap),
    cites=CPWE.equation(8),
    cautions=[_overfull(theta_acap, theta_wcap)],
)
d_eff_crack = Equation(
    "Effective diffusion coefficient through foundation cracks",
    D_crack,
    _through_pores(theta_acrack, theta_wcrack),
    cites=CPWE.equation(11),
    cautions=[_overfull(theta_acrack, theta_wcrack)],
)
d_eff_groundwater = Equation(
    "Effective diffusion coefficient from groundwater to the surface",
    D_ws,
    (h_cap + h_v) * (h_cap / D_cap + h_v / D_s) ** -1,
    cites=CPWE.equation(7),
)
groundwater_depth = Equation("Depth to groundwater", L_GW, h_cap + h_v, cites=CPWE.section("B1.2"))
