"""Every parameter of a HIL, by the label that a user sets it with."""

from dataclasses import dataclass, replace

from ..equations import POSITIVE, Variable, common
from ..equations.core.symbols import with_subscript
from ..equations.nepm import dust, levels, variables
from ..equations.plant import uptake
from ..plan import for_group

RECEPTORS = ("child", "adult")
CROPS = ("CF_tuber", "CF_root", "CF_green", "CF_fruit")
THRESHOLD_VALUES = ("TRV_o", "TRV_D", "TRV_i")
#: The NEPM writes TRV for these too; here they have labels of their own.
NON_THRESHOLD_VALUES = ("SF_o", "SF_D", "UR_i")


@dataclass(frozen=True)
class Figure:
    """A parameter's value, and where it is from. ``changed`` marks one that the user set."""

    value: float
    source: str
    unverified: bool = False
    changed: bool = False

    @property
    def status(self) -> str:
        mark = "CHANGED: " if self.changed else "UNVERIFIED: " if self.unverified else ""
        return mark + self.source


def _taken(module: object, names: str) -> dict[str, Variable]:
    return {name: getattr(module, name) for name in names.split()}


def _like(variable: Variable, name: str, description: str) -> Variable:
    return replace(variable, name=name, description=description, latex="", default=None)


def _age(name: str, description: str) -> Variable:
    return replace(
        _like(levels.band_end, name, description), latex=rf"\text{{{name.replace('_', ' ')}}}"
    )


#: What a chemical may give. Each is the registry's own variable.
CHEMICAL = {
    **_taken(variables, "TRV_o TRV_D TRV_i SF_o SF_D UR_i BI_o BI_i BA_o DAF"),
    **_taken(uptake, " ".join(CROPS) + " D_water"),
    **_taken(common, "log_K_ow K_oc"),
}
SHARED = {
    **CHEMICAL,
    **_taken(variables, "TR AF TF RF alpha PEF_o PEF_i AT_NT AT_NT_hours double_counted"),
    **_taken(dust, "Q_C V U_m U_t x F_x DL"),
    **_taken(levels, "F_HG InhR"),
    **_taken(common, "f_oc rho_s theta_ws"),
    **_taken(
        uptake, "rho_p Q_root W_root L_root k_g_root k_m RV k_1 k_2 k_g_tuber K_pw K_ch W_tuber"
    ),
    **_taken(uptake, "L_tuber f_ch R C_stem K_wood M_f Q_fruit DM_fruit Q_stem M k_e k_g_stem"),
    "C_unit": uptake.C_soil,
    "BW_reference": levels.BW_adult,
    "DL_o": _like(dust.DL, "DL_o", "dust loading outdoors"),
    "lifetime": Variable(
        "lifetime", "year", "length of a life", POSITIVE, latex=r"\text{lifetime}"
    ),
    "ADAF_infant": _like(variables.ADAF, "ADAF_infant", "age adjustment for the first band"),
    "ADAF_child": _like(variables.ADAF, "ADAF_child", "age adjustment for the second band"),
    "ADAF_adult": _like(variables.ADAF, "ADAF_adult", "age adjustment for later life, or for none"),
    "birth": _age("birth", "age at which the child's exposure starts"),
    "infant_until": _age("infant_until", "age at which the first band ends"),
    "child_until": _age("child_until", "age at which the second band ends"),
    "adult_until": _age("adult_until", "age at which the last band ends"),
}
#: What each receptor has a value of its own for, as child.BW.
PER_RECEPTOR = {
    **_taken(common, "IR_s BW ED EF"),
    **_taken(variables, "SA ET_o ET_i UF_V AT_T AT_T_hours"),
    **_taken(levels, "C_tuber C_root C_green C_fruit"),
}


def _labelled(label: str, variable: Variable) -> Variable:
    if label.endswith("_hours"):  # the NEPM has one symbol for both, and an appendix shows both
        return replace(variable, name=label, latex=with_subscript(variable.latex, r"\text{hours}"))
    return variable if variable.name == label else replace(variable, name=label)


#: The variable that stands in a plan for each label.
PARAMETERS = {label: _labelled(label, variable) for label, variable in SHARED.items()} | {
    f"{receptor}.{label}": for_group(_labelled(label, variable), receptor)
    for receptor in RECEPTORS
    for label, variable in PER_RECEPTOR.items()
}
