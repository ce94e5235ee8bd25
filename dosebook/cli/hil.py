"""``hil``."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..equations import DosebookError
from ..equations.core.quantities import format_number
from ..reports.levels import (
    level_report,
    level_title,
    not_assessed_lines,
    pathway_table,
    result_lines,
    summary_table,
)
from ..site.chemicals import (
    Chemical,
    builtin_chemicals,
    find_chemical,
    load_chemicals,
    require_distinct,
)
from ..site.levels import Basis, InputsNeeded, Level, hil
from ..site.parameters import PARAMETERS
from ..site.scenario import ScenarioFile, load_scenario, overridden
from ..site.tables.columns import Options
from .calc import show_steps
from .output import emit, finding_json, heading, progress, say, show_caveats, show_table, table
from .request import Sampling, assignments, load_registry
from .write import write_report

if TYPE_CHECKING:
    from ..site.uncertainty.simulation import Simulation


@dataclass(frozen=True)
class LevelRequest:
    land_use: str | None
    chemical: str | None
    every_chemical: bool
    chemical_files: Sequence[Path]
    file_options: tuple[str | None, str | None, str | None]  # sheet, decimal mark, encoding
    units: Sequence[str]
    scenario: Path | None
    changes: Sequence[str]
    without: Sequence[str]
    concentration: str | None
    steps: bool
    out: Path | None
    documents: Sequence[Path]
    json: bool


def run_hil(request: LevelRequest, sampling: Sampling) -> int:
    load_registry(request.documents)  # a broken file is reported, though no level uses one
    file = load_scenario(request.scenario) if request.scenario else ScenarioFile("", "", "", {})
    outcomes = _derive(request, file)
    levels = [one for one in outcomes if isinstance(one, Level)]
    if any(level.scenario.varying for level in levels) and len(outcomes) > 1:
        raise DosebookError("distributions need one land use and one chemical")
    simulation = _simulate(levels[0], sampling) if levels and levels[0].scenario.varying else None
    if request.out and levels:
        inputs = [*request.chemical_files, *request.documents, *filter(None, [request.scenario])]
        write_report(level_report(outcomes, file.title, simulation), request.out, inputs)
    if request.json:
        reports = [
            _level_json(one, simulation) if isinstance(one, Level) else _needed_json(one)
            for one in outcomes
        ]
        emit({"levels": reports} if request.every_chemical or len(reports) > 1 else reports[0])
    elif len(outcomes) > 1:
        show_table(summary_table(outcomes))
        named = [
            f"{one.scenario.chemical.name} {one.scenario.land_use.key}: {text}"
            for one in levels
            for text in one.warnings
            if "unverified" not in text
        ]
        show_caveats(named, dict.fromkeys(pair for one in levels for pair in one.findings))
    elif levels:
        _show(levels[0], simulation, request.steps)
    else:
        for line in str(outcomes[0]).splitlines():
            say(line)
    return int(len(levels) < len(outcomes))


def _derive(request: LevelRequest, file: ScenarioFile) -> list[Level | InputsNeeded]:
    sheet, decimal, encoding = request.file_options
    options = Options(
        sheet=sheet, decimal=decimal, encoding=encoding, units=assignments(request.units)
    )
    own = [one for path in request.chemical_files for one in load_chemicals(path, options)]
    require_distinct(own)
    uses = request.land_use or file.land_use
    if not uses:
        raise DosebookError("name a land use with --land-use A, B, C, D or all")
    changes = overridden(file.changes, assignments(request.changes))
    outcomes: list[Level | InputsNeeded] = []
    for chemical in _chosen(request.chemical or file.chemical, request.every_chemical, own):
        for use in "ABCD" if uses.lower() == "all" else uses.split(","):
            try:
                outcomes.append(
                    hil(
                        use,
                        chemical,
                        changes,
                        concentration=request.concentration,
                        without=request.without,
                    )
                )
            except InputsNeeded as needed:
                outcomes.append(needed)
    return outcomes


def _chosen(name: str, everything: bool, own: list[Chemical]) -> list[Chemical]:
    if everything or name.lower() == "all" or (own and not name):
        return own or [one for one in builtin_chemicals() if one.figures]
    if not name:
        raise DosebookError("name a chemical with --chemical, or run them all with --all")
    return [find_chemical(name, own)]


def _simulate(level: Level, sampling: Sampling) -> "Simulation":
    from ..site.uncertainty.simulation import Settings, simulate_level
    from .simulate import read_correlations

    limit = level.concentration if sampling.limit is None else sampling.limit
    with progress("Drawing") as advance:
        return simulate_level(
            level,
            Settings(
                sampling.draws,
                sampling.seed,
                limit,
                read_correlations(sampling.correlations),
                advance,
            ),
        )


def _show(level: Level, simulation: "Simulation | None", steps: bool) -> None:
    say(level_title(level), style="bold")
    for line in result_lines(level):
        say(line, 2)
    for basis in level.bases:
        say()
        show_table(pathway_table(basis, level.unit))
    for line in not_assessed_lines(level):
        say(line)
    say()
    rows = [
        (label, format_number(one.value, 8), PARAMETERS[label].unit, one.status)
        for label, one in level.figures.items()
    ]
    table(("Input", "Value", "Unit", "Source"), rows, right=[1])
    for basis in level.bases if steps else ():
        show_steps(basis.calculation)
    if simulation:
        from .simulate import show_simulation

        heading("Uncertainty")
        show_simulation(simulation)
    show_caveats([*level.warnings, *(simulation.warnings if simulation else ())], level.findings)


def _basis_json(basis: Basis) -> dict[str, Any]:
    total, each = (
        ("hazard_index", "hazard_quotient") if basis.kind == "threshold" else ("risk", "risk")
    )
    pathways = {
        name: {"value": one.value, "share": one.share}
        | ({} if one.effect is None else {each: one.effect})
        for name, one in basis.pathways.items()
    }
    return {"value": basis.value, "pathways": pathways} | (
        {} if basis.effect is None else {total: basis.effect}
    )


def _level_json(level: Level, simulation: "Simulation | None") -> dict[str, Any]:
    report = {
        "chemical": level.scenario.chemical.name,
        "land_use": level.scenario.land_use.key,
        **{key: value for basis in level.bases for key, value in _basis_json(basis).items()},
        **_basis_json(level.governing),
        "unit": level.unit,
        "rounded": level.rounded(2),
        "rounded_to_one_figure": level.rounded(1),
        "published": level.published,
        "governs": level.governing.kind,
        "bases": {basis.kind: _basis_json(basis) for basis in level.bases},
        "concentration": level.concentration,
        "not_assessed": level.not_assessed,
        "inputs": {label: _input_json(label, asdict(one)) for label, one in level.figures.items()},
        "warnings": level.warnings,
        "findings": [finding_json(*pair) for pair in level.findings],
    }
    if simulation:
        from .simulate import simulation_json

        drawn = simulation_json(simulation)
        report |= drawn | {"warnings": [*level.warnings, *drawn["warnings"]]}
    return report


def _input_json(label: str, figure: dict[str, Any]) -> dict[str, Any]:
    marks = {key: True for key in ("unverified", "changed") if figure[key]}
    return {
        "value": figure["value"],
        "unit": PARAMETERS[label].unit,
        "source": figure["source"],
        **marks,
    }


def _needed_json(needed: InputsNeeded) -> dict[str, Any]:
    return {
        "chemical": needed.scenario.chemical.name,
        "land_use": needed.scenario.land_use.key,
        "value": None,
        "unit": needed.unit or None,
        "published": needed.published,
        "published_note": needed.scenario.chemical.published_note or None,
        "pathways": {},
        "needed": needed.needed,
    }
