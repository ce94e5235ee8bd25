"""A model: equations worked in turn, each feeding those after it."""

from collections.abc import Iterable

from .equation import Equation, replaced_in
from .errors import DeclarationError
from .sources import MODEL, Citation
from .terms import Named, Term, Variable, constant
from .trees import intermediates, require_within_limits, substitute


class Model(Equation):
    """A composition. It has no formula of its own, yet serves wherever an equation does.

    A step's output feeds each later step that takes that very variable; ``Equation.using`` joins
    steps whose variables differ. The variables in ``fixed`` are held at their defaults.
    """

    def __init__(
        self,
        title: str,
        *steps: Equation,
        fixed: Iterable[Variable] = (),
        cites: Citation | None = None,
    ) -> None:
        self._steps = tuple(inner for step in steps for inner in step.steps)
        inherited = [one for step in steps if isinstance(step, Model) for one in step.fixed]
        self.fixed: tuple[Variable, ...] = (*fixed, *inherited)
        if not self._steps:
            raise DeclarationError(f"{title}: a model needs at least one step")
        known: dict[Term, Term] = {variable: _held(variable) for variable in self.fixed}
        cautions = []
        for step in self._steps:
            if step.output in known:
                raise DeclarationError(f"{title}: two steps give {step.output.name}")
            body = substitute(step.body, known)
            require_within_limits(body)
            cautions += [replaced_in(caution, known) for caution in step.declared_cautions]
            known[step.output] = Named(step.output, body)
        used = {part.variable for part in intermediates(body)}
        if idle := [step.output.name for step in self._steps[:-1] if step.output not in used]:
            raise DeclarationError(f"{title}: no later step uses {', '.join(idle)}")
        super().__init__(
            title,
            self._steps[-1].output,
            body,
            cites=cites or MODEL.whole(),
            findings=dict.fromkeys(one for step in self._steps for one in step.findings),
            cautions=dict.fromkeys(cautions),
            upstream=False,
        )

    @property
    def steps(self) -> tuple[Equation, ...]:
        return self._steps


def _held(variable: Variable) -> Term:
    if variable.default is None:
        raise DeclarationError(f"{variable.name} has no default at which to hold it")
    return constant(variable.default, variable.unit, variable.description)
