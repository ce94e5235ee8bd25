"""Finds the upstream equations that supply what a call lacks."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from .equations import DosebookError, Equation, Registry, Variable
from .equations.core.errors import did_you_mean
from .equations.core.symbols import MAX_NAME_LENGTH
from .plan import Plan, Stage, for_group

MAX_GROUPS = 40
_MAX_ROUTES = 200
_MAX_CHAIN = 50

Route = tuple[Equation, ...]


class MissingInputs(DosebookError):
    """Arguments that are neither given nor computable; ``labels`` are their names."""

    def __init__(self, message: str, labels: Sequence[str]) -> None:
        super().__init__(message)
        self.labels = labels


def make_plan(
    registry: Registry,
    equation: Equation,
    given: Collection[str],
    *,
    available: Collection[str] = (),
    via: Iterable[str] = (),
) -> Plan:
    """The one plan that uses every ``given`` label, and as many ``available`` ones as it can.

    ``via`` names upstream equations to use, where more than one route fits.
    """
    labels = [*given, *available]
    finder = _RouteFinder(registry, labels, [registry[name] for name in via])
    routes = [route for route in finder.routes(equation, ()) if set(finder.via) <= set(route)]
    if not routes:
        finder.explain(equation, given)
    plans = [_wired(route, labels) for route in routes]
    used = [sum(label in plan.inputs for label in labels) for plan in plans]
    fitting = [at for at, plan in enumerate(plans) if all(label in plan.inputs for label in given)]
    if not fitting:
        nearest = plans[used.index(max(used))]
        _refuse_unused(
            next(label for label in given if label not in nearest.inputs), nearest, registry
        )
    best = [plans[at] for at in fitting if used[at] == max(used[at] for at in fitting)]
    if len(best) > 1:
        shared = set.intersection(*({stage.equation.id for stage in plan.stages} for plan in best))
        options = [
            [s.equation.id for s in plan.stages if s.equation.id not in shared] for plan in best
        ]
        choices = " or ".join(dict.fromkeys(f"--via {option[-1]}" for option in options if option))
        raise DosebookError(
            f"these values reach {equation.id} by more than one route; choose with {choices}"
        )
    _require_complete(best[0], labels)
    return best[0]


def upstream_names(registry: Registry, equation: Equation) -> set[str]:
    """The name of every input that the equation, or anything upstream of it, could take."""
    seen, pending = {equation}, [equation]
    while pending:
        wanted = set(pending.pop().arguments)
        found = {one for one in registry.values() if one.upstream and one.output in wanted} - seen
        seen |= found
        pending += found
    return {variable.name for one in seen for variable in one.inputs}


class _RouteFinder:
    def __init__(self, registry: Registry, labels: Sequence[str], via: Sequence[Equation]) -> None:
        self.registry, self.via = registry, via
        self.names = {label.rpartition(".")[2] for label in labels}
        self.producers: dict[Variable, list[Equation]] = {}
        for equation in registry.values():
            if equation.upstream:
                self.producers.setdefault(equation.output, []).append(equation)
        self.producers |= {equation.output: [equation] for equation in via}
        self._found: dict[Equation, list[Route]] = {}

    def lacking(self, equation: Equation) -> list[Variable]:
        return [
            one for one in equation.inputs if one.name not in self.names and one.default is None
        ]

    def routes(self, equation: Equation, waiting: Route) -> list[Route]:
        """Each list of equations, ending in this one, for which no input is missing."""
        if equation in waiting or len(waiting) > _MAX_CHAIN:
            return []
        if equation not in self._found:
            options = [self._supplying(one, equation, waiting) for one in self.lacking(equation)]
            joined = (
                tuple(dict.fromkeys([*itertools.chain(*choice), equation]))
                for choice in itertools.islice(itertools.product(*options), _MAX_ROUTES)
            )
            self._found[equation] = [
                r for r in joined if len({step.output for step in r}) == len(r)
            ]
        return self._found[equation]

    def _supplying(self, variable: Variable, equation: Equation, waiting: Route) -> list[Route]:
        producers = [] if variable in equation.per_group else self.producers.get(variable, [])
        return [route for one in producers for route in self.routes(one, (*waiting, equation))]

    def explain(self, equation: Equation, given: Iterable[str]) -> None:
        """Raise the error that best says why there is no route."""
        known = upstream_names(self.registry, equation) | {
            v.name for one in self.via for v in one.inputs
        }
        for label in given:
            if (name := label.rpartition(".")[2]) not in known and not self._is_scoped(name):
                own = [variable.name for variable in equation.inputs]
                hint = (
                    did_you_mean(name, own)
                    or did_you_mean(name, known)
                    or f" It takes {', '.join(own)}."
                )
                raise DosebookError(f"{equation.id} has no argument {name!r}.{hint}")
        missing = [one for one in self.lacking(equation) if not self._supplying(one, equation, ())]
        if not missing:
            raise DosebookError(
                f"{equation.id} does not need "
                f"{' or '.join(one.id for one in self.via)} with these values"
            )
        lines = [f"  {self._need(one, equation)}" for one in missing]
        raise MissingInputs(
            "\n".join([f"{equation.id} needs:", *lines]), [one.name for one in missing]
        )

    def _is_scoped(self, name: str) -> bool:
        return any(name.endswith(f"_{one.name}") for one in self.registry.values())

    def _need(self, variable: Variable, equation: Equation) -> str:
        if variable in equation.per_group:
            return f"{_described(variable)}, for each group, as child.{variable.name}=..."
        gaps = {
            producer: [
                one for one in self.lacking(producer) if not self._supplying(one, producer, ())
            ]
            for producer in self.producers.get(variable, [])
        }
        if not gaps:
            return _described(variable)
        nearest = min(gaps, key=lambda one: len(gaps[one]) / max(len(one.inputs), 1))
        names = ", ".join(f"{one.name} [{one.unit}]" for one in gaps[nearest])
        return f"{_described(variable)}; or, for {nearest.id} to compute it, {names}"


def _described(variable: Variable) -> str:
    return f"{variable.name} [{variable.unit}]" + (
        f": {variable.description}" if variable.description else ""
    )


def _wired(route: Route, labels: Sequence[str]) -> Plan:
    """Give each input a label. Where two variables share a name, each is named for its equation."""
    computed = {equation.output for equation in route}
    groups = list(dict.fromkeys(label.rpartition(".")[0] for label in labels if "." in label))
    if len(groups) > MAX_GROUPS:
        raise DosebookError(f"a calculation may have {MAX_GROUPS} groups")
    roots = {
        one: equation for equation in route for one in equation.arguments if one not in computed
    }
    uses = Counter(variable.name for variable in (*roots, route[-1].output))
    renamed = {
        one: replace(one, name=f"{one.name}_{equation.name}"[:MAX_NAME_LENGTH])
        for one, equation in roots.items()
        if uses[one.name] > 1 and one not in route[-1].arguments
    }
    left_out = [one for one in route[-1].optional if one in roots and one.name not in labels]
    left_out = left_out if len(left_out) < len(route[-1].arguments) else []
    inputs = {
        renamed.get(one, one).name: renamed.get(one, one) for one in roots if one not in left_out
    }
    stages = []
    for equation in route:
        wirings: dict[str, dict[Variable, Variable]] = {
            group: {} for group in groups if equation.per_group
        }
        for (group, wiring), variable in itertools.product(wirings.items(), equation.per_group):
            label = f"{group}.{variable.name}"
            if label not in labels and variable.name in labels:  # one value serves every group
                wiring[variable] = inputs.setdefault(variable.name, replace(variable))
            else:
                wiring[variable] = inputs.setdefault(label, for_group(variable, group))
        wiring = {one: renamed[one] for one in equation.arguments if one in renamed}
        stages.append(
            Stage(equation, wiring, wirings, tuple(left_out) if equation is route[-1] else ())
        )
    return Plan(stages, inputs)


def _refuse_unused(label: str, plan: Plan, registry: Registry) -> None:
    equation, name = plan.equation, label.rpartition(".")[2]
    if scoped := [
        one
        for one in plan.inputs
        if re.fullmatch(f"{re.escape(label)}_[a-z].*", one)
        and any(one.endswith(s.equation.name) for s in plan.stages)
    ]:
        raise DosebookError(
            f"{label} means more than one thing in this chain; write {' or '.join(scoped)}"
        )
    if name in plan.inputs:
        raise DosebookError(f"{name} is the same for every group; write {name}=, not {label}=")
    if any(stage.equation.per_group and not stage.groups for stage in plan.stages):
        _require_complete(plan, ())
    if name in upstream_names(registry, equation):
        raise DosebookError(
            f"{label} is not used: what it would feed is given already, or lacks other inputs"
        )
    if name == equation.output.name:
        raise DosebookError(
            f"{name} is the result of {equation.id}; to work back from it, use solve"
        )
    hint = did_you_mean(label, plan.inputs) or f" It takes {', '.join(plan.inputs)}."
    raise DosebookError(f"{equation.id} has no argument {label!r}.{hint}")


def _require_complete(plan: Plan, labels: Collection[str]) -> None:
    for stage in plan.stages:
        if stage.equation.per_group and not stage.groups:
            name = stage.equation.per_group[-1].name
            raise DosebookError(
                f"{stage.equation.id} sums over groups; name each, "
                f"as in child.{name}=... adult.{name}=..."
            )
    missing = {
        label: one
        for label, one in plan.inputs.items()
        if label not in labels and one.default is None
    }
    if missing:
        lines = [f"  {label} [{one.unit}]: {one.description}" for label, one in missing.items()]
        raise MissingInputs("\n".join([f"{plan.equation.id} needs:", *lines]), list(missing))
