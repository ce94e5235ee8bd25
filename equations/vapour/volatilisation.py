"""Volatilisation factors, and the concentrations in air that follow from them."""

from ..common import C_a, C_s, rho_s, theta_ws
from ..declare import (
    NON_NEGATIVE,
    POSITIVE,
    POSITIVE_FRACTION,
    Equation,
    Model,
    Term,
    Variable,
    conversion,
    erratum,
    note,
)
from ..documents import CPWE
from . import diffusion
from .diffusion import L_GW, D_crack, D_s, D_ws, H, k_s, theta_as

U_air = Variable("U_air", "cm/s", "wind speed in the mixing zone", POSITIVE, example=225)
delta_air = Variable("delta_air", "cm", "height of the mixing zone", POSITIVE, example=200)
W = Variable("W", "cm", "width of the source, along the wind or the flow", POSITIVE, example=1500)
L_s = Variable("L_s", "cm", "depth to the source in soil", POSITIVE, example=100)
ER = Variable("ER", "1/s", "air exchange rate of the enclosed space", POSITIVE, example=0.00014)
L_B = Variable("L_B", "cm", "volume of the space over its infiltration area", POSITIVE, example=200)
L_crack = Variable("L_crack", "cm", "thickness of the foundation or wall", POSITIVE, example=15)
eta = Variable(
    "eta",
    "1",
    "fraction of the foundation's area that is cracks",
    POSITIVE_FRACTION,
    example=0.01,
    ratio="cm2/cm2",
)
h = Variable("h", "1", "not defined in the document")
C_gw = Variable("C_gw", "mg/L", "concentration in groundwater", NON_NEGATIVE, example=2)


def _factor(name: str, per: str, route: str, example: float) -> Variable:
    description = f"volatilisation factor from {route}"
    return Variable(name, f"(mg/m3)/({per})", description, NON_NEGATIVE, example=example)


VF_wamb = _factor("VF_wamb", "mg/L", "groundwater to outdoor air", 2.7e-5)
VF_samb = _factor("VF_samb", "mg/kg", "soil to outdoor air", 0.0011)
VF_wesp = _factor("VF_wesp", "mg/L", "groundwater to an enclosed space", 0.0155)
VF_sesp = _factor("VF_sesp", "mg/kg", "soil to an enclosed space", 0.065)

LITRES_A_CUBIC_METRE = conversion(1000, "L/m3")
DENSITY_IN_KG = conversion(1000, "(kg/m3)/(g/cm3)")
PARTITION = theta_ws + k_s * rho_s + H * theta_as
SOIL_TO_OUTDOORS = H * rho_s / (PARTITION * (1 + U_air * delta_air * L_s / (D_s * W)))
SORPTION_UNIT = note(
    "The audited copy gives k_s in g/g; the sum that it stands in needs cm3/g. Equations 3 and 4, "
    "for D_s, are cited but not printed."
)


def _indoors(source: Term, flux: Term, cracks: Variable) -> Term:
    ventilation = flux / (ER * L_B)
    return source * ventilation / (1 + ventilation + flux / (D_crack / L_crack * cracks))


vf_wamb = Equation(
    "Volatilisation factor, groundwater to outdoor air",
    VF_wamb,
    H / (1 + U_air * delta_air * L_GW / (W * D_ws)) * LITRES_A_CUBIC_METRE,
    cites=CPWE.equation(6),
)
vf_samb = Equation(
    "Volatilisation factor, soil to outdoor air",
    VF_samb,
    SOIL_TO_OUTDOORS * DENSITY_IN_KG,
    cites=CPWE.equation(9),
    findings=[
        erratum(
            "The audited copy prints no factor 10^3. The dimensions pass; the scale does not.",
            printed=SOIL_TO_OUTDOORS,
        ),
        SORPTION_UNIT,
    ],
)
vf_wesp = Equation(
    "Volatilisation factor, groundwater to an enclosed space",
    VF_wesp,
    _indoors(H, D_ws / L_GW, eta) * LITRES_A_CUBIC_METRE,
    cites=CPWE.equation(10),
    findings=[
        erratum(
            "The audited copy prints h, which it does not define, where Equation 12 has the "
            "crack fraction eta.",
            printed=_indoors(H, D_ws / L_GW, h) * LITRES_A_CUBIC_METRE,
            evaluable=False,
        )
    ],
)
vf_sesp = Equation(
    "Volatilisation factor, soil to an enclosed space",
    VF_sesp,
    _indoors(H * rho_s / PARTITION, D_s / L_s, eta) * DENSITY_IN_KG,
    cites=CPWE.equation(12),
    findings=[
        erratum(
            "The audited copy splits the equation over two displays. Both terms of the "
            "denominator lack / L_s, and the numerator has D_ws where a soil source needs D_s. "
            "The sound form is Equation 10's with D_s / L_s, times Equation 9's partition term.",
            printed=(H * rho_s * (D_ws / L_s) / (PARTITION * (ER * L_B)))
            / (1 + D_s / (ER * L_B) + D_s / (D_crack / L_crack * eta))
            * DENSITY_IN_KG,
        ),
        SORPTION_UNIT,
    ],
)

indoor_air_from_groundwater = Equation(
    "Concentration in indoor air, from groundwater", C_a, VF_wesp * C_gw, cites=CPWE.section("B1.2")
)
outdoor_air_from_groundwater = Equation(
    "Concentration in outdoor air, from groundwater",
    C_a,
    VF_wamb * C_gw,
    cites=CPWE.section("B1.2"),
)
indoor_air_from_soil = Equation(
    "Concentration in indoor air, from soil", C_a, VF_sesp * C_s, cites=CPWE.section("B1.2")
)
outdoor_air_from_soil = Equation(
    "Concentration in outdoor air, from soil", C_a, VF_samb * C_s, cites=CPWE.section("B1.2")
)

groundwater_to_indoor_air = Model(
    "Groundwater to indoor air, from soil and building properties",
    diffusion.d_eff_soil,
    diffusion.d_eff_capillary,
    diffusion.d_eff_groundwater,
    diffusion.groundwater_depth,
    diffusion.d_eff_crack,
    vf_wesp,
    indoor_air_from_groundwater,
)
