"""Site-specific health investigation levels."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

from ..calculation import Calculation, run_plan
from ..equations import DosebookError, Equation, Finding, Variable, common
from ..equations.core.errors import did_you_mean
from ..equations.core.quantities import format_quantity, read_value
from ..equations.nepm import exposure
from ..plan import Plan
from .assembly import Assembly
from .chemicals import Chemical, find_chemical
from .land_uses import land_use as find_land_use
from .parameters import CHEMICAL, CROPS, NON_THRESHOLD_VALUES, PARAMETERS, THRESHOLD_VALUES, Figure
from .scenario import Changes, Scenario, make_scenario

SOIL_PATHWAYS = ("ingestion", "dermal", "dust", "plant")
_FLAG_MEANINGS = {
    "metal": "true or false: whether produce is counted in the background already, as for metals",
    "age_adjusted": "true or false: whether exposure early in life weighs more",
}


class InputsNeeded(DosebookError):
    """A level cannot be derived, because these inputs are not known. None is ever invented."""

    def __init__(self, scenario: Scenario, needed: Mapping[str, str]) -> None:
        self.scenario, self.needed = scenario, needed
        self.published = scenario.chemical.published.get(scenario.land_use.key)
        self.unit = scenario.chemical.published_unit
        lines = [f"No HIL {scenario.land_use.key} can be derived for {scenario.chemical.name}."]
        if self.published is not None:
            note = f" ({scenario.chemical.published_note})" * bool(scenario.chemical.published_note)
            lines.append(
                f"The published level is {format_quantity(self.published, self.unit)}{note}."
            )
        lines += ["These inputs are needed, with --set or in a --chemicals file:"]
        super().__init__(
            "\n".join([*lines, *(f"  {label} {text}" for label, text in needed.items())])
        )


@dataclass(frozen=True)
class Pathway:
    """``share`` is in per cent. ``effect`` is the hazard quotient or risk at a concentration."""

    value: float
    share: float
    effect: float | None = None


@dataclass(frozen=True)
class Basis:
    """The derivation from one kind of toxicity value: "threshold" or "non-threshold"."""

    kind: str
    value: float
    pathways: Mapping[str, Pathway]
    effect: float | None  # the hazard index or the total risk
    figures: Mapping[str, Figure]
    assumptions: Sequence[str]
    level_plan: Plan
    calculation: Calculation
    shares: Mapping[str, Variable]

    @property
    def effect_name(self) -> str:
        return "hazard index" if self.kind == "threshold" else "cancer risk"


@dataclass(frozen=True)
class Level:
    """A derived HIL. Where there are two bases, the lower governs."""

    scenario: Scenario
    bases: Sequence[Basis]
    not_assessed: Mapping[str, str] = field(default_factory=dict)
    concentration: float | None = None

    @property
    def governing(self) -> Basis:
        return min(self.bases, key=lambda basis: basis.value)

    @property
    def value(self) -> float:
        return self.governing.value

    @property
    def unit(self) -> str:
        return self.governing.level_plan.output.unit

    @property
    def pathways(self) -> Mapping[str, Pathway]:
        return self.governing.pathways

    @property
    def published(self) -> float | None:
        chemical = self.scenario.chemical
        return (
            chemical.published.get(self.scenario.land_use.key)
            if chemical.published_unit == self.unit
            else None
        )

    def rounded(self, figures: int = 2) -> float:
        """The level to so many significant figures; a half rounds up."""
        if not 0 < self.value < math.inf:
            return self.value
        exact = Decimal(f"{self.value:.12g}")
        return float(
            exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)
        )

    @property
    def figures(self) -> dict[str, Figure]:
        """Every input on which the result rests, by label."""
        return {label: figure for basis in self.bases for label, figure in basis.figures.items()}

    @property
    def findings(self) -> list[tuple[Equation, Finding]]:
        """The errata and queries on which the result rests."""
        found = (pair for basis in self.bases for pair in basis.calculation.plan.findings)
        return [pair for pair in dict.fromkeys(found) if pair[1].kind != "note"]

    @property
    def warnings(self) -> list[str]:
        unverified = [label for label, figure in self.figures.items() if figure.unverified]
        idle = [
            name
            for name, labels in self.scenario.changes.items()
            if not set(labels) & set(self.figures)
        ]
        texts = [f"the result rests on unverified figures: {', '.join(unverified)}"] * bool(
            unverified
        )
        texts += [f"{', '.join(idle)} was set, but this derivation does not use it"] * bool(idle)
        texts += [
            f"{name} was taken for the non-threshold {labels[0]}; "
            f"if it is a threshold value, give it in {PARAMETERS[name].unit}"
            for name, labels in self.scenario.changes.items()
            if name in THRESHOLD_VALUES and labels and labels[0] != name
        ]
        texts += [
            text
            for basis in self.bases
            for text in (*basis.calculation.warnings, *basis.assumptions)
        ]
        texts += self.scenario.chemical.notices
        if self.unit == "mg/kg" and self.value > common.MG_PER_KG.high:
            texts.append("the level is above that of the pure chemical, so no soil can reach it")
        return list(dict.fromkeys(texts))


def hil(
    land_use: str,
    chemical: str | Chemical,
    changes: Changes | None = None,
    *,
    concentration: str | float | None = None,
    without: Iterable[str] = (),
    chemicals: Sequence[Chemical] = (),
) -> Level:
    """Derive a HIL. ``changes`` overrides parameters by label, as in {"child.BW": 18}.

    With a ``concentration`` it is also run forward. ``without`` names pathways to leave out, and
    ``chemicals`` are your own, from ``load_chemicals``.
    """
    found = find_chemical(chemical, chemicals) if isinstance(chemical, str) else chemical
    scenario = make_scenario(find_land_use(land_use), found, changes or {})
    pathways, not_assessed = _pathways(scenario, list(without))
    medium = exposure.C_vapour if pathways == ["vapour"] else common.C_s
    at = None if concentration is None else read_value(concentration, medium)
    kinds = [
        lifetime
        for lifetime, labels in enumerate((THRESHOLD_VALUES, NON_THRESHOLD_VALUES))
        if scenario.has_any(labels)
    ]
    assemblies = [Assembly(scenario, bool(lifetime)) for lifetime in kinds or [0]]
    levels = [{name: assembly.level(name) for name in pathways} for assembly in assemblies]
    if needed := _needed(scenario, assemblies, pathways, has_toxicity=bool(kinds)):
        raise InputsNeeded(scenario, needed)
    bases = [
        _basis(assembly, own, medium, at) for assembly, own in zip(assemblies, levels, strict=True)
    ]
    return Level(scenario, bases, not_assessed, at)


def _pathways(scenario: Scenario, without: list[str]) -> tuple[list[str], dict[str, str]]:
    """Those to assess, and the reason for each that is not."""
    for name in without:
        if name not in SOIL_PATHWAYS:
            hint = did_you_mean(name, SOIL_PATHWAYS) or f" They are {', '.join(SOIL_PATHWAYS)}."
            raise DosebookError(f"{name!r} is not a pathway that can be left out.{hint}")
    if scenario.flags.get("volatile"):
        return ["vapour"], {
            "soil": "the NEPM derives only a soil vapour level for a volatile chemical"
        }
    reasons = dict.fromkeys(without, "it is left out by the user")
    if (
        (absorbed := scenario.figures.get("DAF"))
        and absorbed.value == 0
        and "DAF" not in scenario.varying
    ):
        reasons["dermal"] = "DAF is 0"
    sets_uptake = any(
        label.rpartition(".")[2] in (*CROPS, "UF_V", "log_K_ow") for label in scenario.changes
    )
    if not scenario.flags["produce"]:
        reasons["plant"] = "this land use has no home-grown produce"
    elif not scenario.flags.get("plant_uptake", True) and not sets_uptake:
        reasons["plant"] = "uptake by plants is taken to be negligible"
    if len(reasons) == len(SOIL_PATHWAYS):
        raise DosebookError("no pathway is left to assess")
    return [name for name in SOIL_PATHWAYS if name not in reasons], reasons


def _needed(
    scenario: Scenario, assemblies: list[Assembly], pathways: list[str], has_toxicity: bool
) -> dict[str, str]:
    missing = {label: one for assembly in assemblies for label, one in assembly.missing.items()}
    needed = {label: f"[{one.unit}]: {one.description}" for label, one in missing.items()}
    for label in needed.keys() & set(CROPS):
        needed[label] += "; or log_K_ow, K_oc and D_water for an organic; or plant_uptake=false"
    for label, other in zip(THRESHOLD_VALUES, NON_THRESHOLD_VALUES, strict=True):
        if label in needed and not has_toxicity:
            needed[label] += f"; or {other} [{CHEMICAL[other].unit}] for a non-threshold chemical"
    # Either flag can double a level or more, so neither is assumed.
    is_organic = "log_K_ow" in scenario.figures
    asked = ["metal"] * ("plant" in pathways and not is_organic)
    asked += ["age_adjusted"] * (
        any(one.lifetime for one in assemblies) and "child" in scenario.land_use.receptors
    )
    return needed | {flag: _FLAG_MEANINGS[flag] for flag in asked if flag not in scenario.flags}


def _basis(
    assembly: Assembly, levels: Mapping[str, Variable], medium: Variable, at: float | None
) -> Basis:
    is_soil = "vapour" not in levels
    total = assembly.combined(levels) if is_soil else levels["vapour"]
    level_plan = assembly.plan()
    shares = {name: assembly.share(name, level) for name, level in levels.items() if is_soil}
    effects = {} if at is None else {name: assembly.effect(name, medium) for name in levels}
    overall = assembly.total_effect(effects) if is_soil and effects else effects.get("vapour")
    values = {PARAMETERS[label]: figure.value for label, figure in assembly.figures.items()}
    plan = assembly.plan({} if at is None else {"the concentration": medium})
    calculation = run_plan(plan, values if at is None else values | {medium: at})
    known = calculation.values
    if math.isnan(known[total]):
        raise DosebookError(
            "these inputs give no level: a pathway has neither an allowance nor any exposure"
        )
    pathways = {
        name: Pathway(
            known[level],
            known[shares[name]] if is_soil else 100.0,
            known[effects[name]] if effects else None,
        )
        for name, level in levels.items()
    }
    return Basis(
        "non-threshold" if assembly.lifetime else "threshold",
        known[total],
        pathways,
        known[overall] if overall else None,
        assembly.figures,
        assembly.assumptions,
        level_plan,
        calculation,
        shares,
    )
