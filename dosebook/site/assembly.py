"""Wires the registry's calculators into the plan for one HIL. It holds no formula."""

from collections.abc import Mapping
from dataclasses import replace

from ..equations import Equation, Variable, common, registry
from ..equations.nepm import exposure, levels, variables
from ..equations.risk.characterisation import EC
from ..plan import Plan, Stage, for_group
from .parameters import CROPS, PARAMETERS, PER_RECEPTOR, SHARED, Figure
from .scenario import Scenario

_LABELS = {variable: label for label, variable in (SHARED | PER_RECEPTOR).items()}
_PRODUCERS = {
    one.output: one for one in registry.values() if one.upstream and one.output in _LABELS
}
_BANDS = {
    "infant": ("birth", "infant_until"),
    "child": ("infant_until", "child_until"),
    "adult": ("child_until", "adult_until"),
}
_FROM_ORAL = {"TRV_D": "TRV_o", "SF_D": "SF_o"}
_PATHWAY_LEVELS = {one.name.removeprefix("HIL_"): one for one in levels.hil_combined.arguments}

Wired = Mapping[Variable, Variable]


class Assembly:
    """Builds the stages for one kind of toxicity value, and records what they rest on."""

    def __init__(self, scenario: Scenario, lifetime: bool) -> None:
        self.scenario, self.lifetime = scenario, lifetime
        self.stages: list[Stage] = []
        self.figures: dict[str, Figure] = {}
        self.missing: dict[str, Variable] = {}
        self.assumptions: list[str] = []
        self._computed: dict[str, Variable] = {}
        self._bands: dict[str, dict[Variable, Variable]] = {}
        self._hours = "ET_i"
        if scenario.flags.get("volatile") and scenario.land_use.vapour_outdoors:
            self._hours = "ET_o"
            self.assumptions.append("vapour is breathed in the hours outdoors; this is unverified")

    def plan(self, extra: Mapping[str, Variable] | None = None) -> Plan:
        """The stages so far."""
        inputs = {label: PARAMETERS[label] for label in self.figures}
        return Plan(tuple(self.stages), {**inputs, **(extra or {})})

    def level(self, pathway: str) -> Variable:
        """Add the stages that give one pathway's HIL."""
        if pathway == "vapour":
            output = replace(variables.HIL_vapour, latex=r"\mathit{HIL}_{\text{soil vapour}}")
        else:
            output = replace(
                _PATHWAY_LEVELS[pathway], description=f"HIL for {pathway}", default=None
            )
        is_adjusted = pathway == "plant" and self.scenario.flags.get("metal", False)
        raw = replace(output, name="HIL_uptake", latex="") if is_adjusted else output
        wired: dict[Variable, Variable] = {}
        equation = registry[
            f"nepm.hil_{pathway}_{'nonthreshold' if self.lifetime else 'threshold'}"
        ]
        for factor in equation.derivation.given if equation.derivation else ():
            self.call(factor, factor.output, wired)
            wired[factor.output] = factor.output
        self.call(equation, raw, wired)
        if is_adjusted:
            self.call(levels.hil_plant_adjusted, output, {levels.HIL_unadjusted: raw})
        return output

    def combined(self, pathways: Mapping[str, Variable]) -> Variable:
        wired = {_PATHWAY_LEVELS[name]: level for name, level in pathways.items()}
        return self.call(levels.hil_combined, variables.HIL_total, wired, only=True)

    def share(self, pathway: str, level: Variable) -> Variable:
        wired = {levels.HIL_pathway: level, variables.HIL_total: variables.HIL_total}
        return self.call(levels.pathway_contribution, for_group(levels.share, pathway), wired)

    def effect(self, pathway: str, concentration: Variable) -> Variable:
        """Add the stages that give one pathway's hazard quotient or risk at a concentration."""
        model = registry[f"exposure.{pathway}_{'risk' if self.lifetime else 'hazard'}"]
        output = for_group(model.output, pathway)
        wired = {concentration: concentration}
        wired |= {one: for_group(one, pathway) for one in (common.intake, EC)}
        if pathway == "plant" and self.scenario.flags.get("metal", False):
            raw = self.call(model, for_group(model.output, "uptake"), wired)
            return self.call(exposure.plant_effect_adjusted, output, {exposure.effect_plant: raw})
        return self.call(model, output, wired)

    def total_effect(self, effects: Mapping[str, Variable]) -> Variable:
        wired = {exposure.PATHWAY_EFFECTS[name]: effect for name, effect in effects.items()}
        return self.call(exposure.total_effect, exposure.effect, wired, only=True)

    def call(
        self,
        equation: Equation,
        output: Variable,
        wired: Wired,
        receptor: str = "",
        only: bool = False,
    ) -> Variable:
        """Add a stage, after those that supply it. With ``only``, what is not wired is left out."""
        receptor = receptor or self.scenario.land_use.receptors[0]
        left_out = tuple(one for one in equation.arguments if only and one not in wired)
        taken = [one for one in equation.arguments if one not in left_out and one not in wired]
        wiring = {
            **wired,
            **{one: self._supply(one, receptor) for one in taken},
            equation.output: output,
        }
        groups = {
            name: {one: own.get(one) or self._supply(one, who) for one in equation.per_group}
            for name, (who, own) in (self._groups() if equation.per_group else {}).items()
        }
        self.stages.append(Stage(equation, wiring, groups, left_out))
        return output

    def _groups(self) -> dict[str, tuple[str, Wired]]:
        """Each group's receptor, with its own ADAF and years. An adult-only setting has no ADAF."""
        receptors = self.scenario.land_use.receptors
        if not (self.scenario.flags.get("age_adjusted") and "child" in receptors):
            return {
                who: (who, {variables.ADAF: self._parameter("ADAF_adult")}) for who in receptors
            }
        groups: dict[str, tuple[str, Wired]] = {}
        for who, start in zip(receptors, ("birth", "child.ED"), strict=True):
            for count, (band, (first, last)) in enumerate(_BANDS.items(), 1):
                if (name := f"{who} {count}") not in self._bands:
                    ages = {levels.age: start, levels.band_start: first, levels.band_end: last}
                    wired = {own: self._parameter(label) for own, label in ages.items()}
                    years = self.call(
                        levels.years_in_age_band, for_group(common.ED, name), wired, who
                    )
                    self._bands[name] = {
                        common.ED: years,
                        variables.ADAF: self._parameter(f"ADAF_{band}"),
                    }
                groups[name] = (who, self._bands[name])
        return groups

    def _supply(self, variable: Variable, receptor: str) -> Variable:
        name = self._hours if variable is variables.ET_i else _LABELS[variable]
        return self._parameter(f"{receptor}.{name}" if name in PER_RECEPTOR else name)

    def _parameter(self, label: str) -> Variable:
        """The plan's variable for a label: given, computed by a stage, a default, or missing."""
        variable, figures = PARAMETERS[label], self.scenario.figures
        if label in figures:
            self.figures[label] = figures[label]
        elif label in _FROM_ORAL:
            self.assumptions.append(
                f"{label} is not given, so the oral value serves for the skin too"
            )
            return self._parameter(_FROM_ORAL[label])
        elif label not in self._computed and label not in self.figures:
            if self._compute(label):
                self._computed[label] = variable
            elif variable.default is not None:
                self.figures[label] = Figure(
                    variable.default, "NEPM B7 Appendix B, as a default of its equations"
                )
            else:
                self.missing[label] = variable
        return variable

    def _compute(self, label: str) -> bool:
        receptor, _, name = label.rpartition(".")
        output, figures = PARAMETERS[label], self.scenario.figures
        sources = {
            "AT_NT": (levels.averaging_time, common.ED, "lifetime"),
            "AT_NT_hours": (levels.hours_from_days, common.AT, "AT_NT"),
            "AT_T_hours": (levels.hours_from_days, common.AT, f"{receptor}.AT_T"),
        }
        if "DL_o" in figures and not ("V" in figures and figures["V"].changed):
            sources["PEF_o"] = (registry["nepm:21"], SHARED["DL"], "DL_o")
        if name in sources:
            equation, own, source = sources[name]
            self.call(equation, output, {own: self._parameter(source)}, receptor)
            return True
        producer = _PRODUCERS.get((SHARED | PER_RECEPTOR)[name])
        if (
            producer is None
            or (name in CROPS and "log_K_ow" not in figures)
            or (name == "UR_i" and "SF_o" not in figures)
        ):
            return False
        if name == "UR_i":
            self.assumptions.append(
                "UR_i is not given, so it is derived from SF_o, as the NEPM does"
            )
        self.call(producer, output, {}, receptor)
        return True
