"""An equation: one formula, with all that is known about it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from .errors import DeclarationError, UnknownNameError, did_you_mean
from .findings import Caution, Finding
from .group_sums import sums_written_out
from .numeric import evaluate
from .sources import Citation
from .terms import Comparison, GroupSum, Named, Operand, Term, Variable, as_term
from .trees import (
    constants,
    free_variables,
    group_variables,
    is_fixed,
    require_within_limits,
    substitute,
    walk,
    without_addends,
)

if TYPE_CHECKING:
    from .symbolic import Expression


@dataclass(frozen=True)
class Derivation:
    """The claim that an equation is ``forward``, set equal to ``at`` and solved for ``unknown``.

    ``given`` are the equations that define arguments of the derived one.
    """

    forward: Equation
    unknown: Variable
    at: Operand
    given: tuple[Equation, ...] = ()

    def __str__(self) -> str:
        level = self.at.name if isinstance(self.at, Variable) else self.at
        given = "".join(f", with {one.output.name} from {one.id}" for one in self.given)
        return (
            f"It follows from {self.forward.id or self.forward.title}, set to "
            f"{self.forward.output.name} = {level} and solved for {self.unknown.name}{given}."
        )


class Equation:
    """``output = body``, with its sources and findings. A registry gives it its ``id``.

    ``notation`` respells variables in LaTeX as this equation's document does. ``logarithmic``
    says that the document prints the logarithm of both sides. With ``upstream=False`` it is
    never chosen to supply another equation's missing argument. A report may print it without the
    ``optional`` variables, which then count at their defaults.
    """

    def __init__(
        self,
        title: str,
        output: Variable,
        body: Operand,
        *,
        cites: Citation | Iterable[Citation] = (),
        findings: Iterable[Finding] = (),
        cautions: Iterable[Caution] = (),
        derivation: Derivation | None = None,
        notation: Mapping[Variable, str] | None = None,
        logarithmic: bool = False,
        upstream: bool = True,
        optional: Iterable[Variable] = (),
    ) -> None:
        self.id = ""
        self.title = title
        self.output = output
        self.body = as_term(body)
        self.cites = (cites,) if isinstance(cites, Citation) else tuple(cites)
        self.findings = tuple(findings)
        self.declared_cautions = tuple(cautions)
        self.derivation = derivation
        self.notation = dict(notation or {})
        self.logarithmic = logarithmic
        self.upstream = upstream
        self.optional = tuple(optional)
        #: The declared equation, where this is a variant of it or a use of it in a model.
        self.origin: Equation = self
        require_within_limits(self.body)
        #: The inputs that take one value, in reading order.
        self.arguments = free_variables(self.body)
        #: The inputs that take a value for each receptor group.
        self.per_group = group_variables(self.body)
        self._require_well_formed()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.id or self.title}>"

    def _require_well_formed(self) -> None:
        if isinstance(self.body, Comparison):
            raise DeclarationError(f"{self.title}: a comparison is not a value")
        names = [variable.name for variable in (self.output, *self.inputs)]
        names += [constant.name for constant in constants(self.body) if constant.name]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise DeclarationError(
                f"{self.title}: {', '.join(repeated)} stands for two things, or on both sides"
            )
        if not all(math.isfinite(evaluate(part, {})) for part in walk(self.body) if is_fixed(part)):
            raise DeclarationError(f"{self.title}: a part of it is all numbers, and has no value")
        for total in (node for node in walk(self.body) if isinstance(node, GroupSum)):
            for node in walk(total.body):
                if isinstance(node, GroupSum):
                    raise DeclarationError(f"{self.title}: a sum over groups cannot hold another")
                if isinstance(node, Named) and set(free_variables(node)) & set(total.over):
                    raise DeclarationError(
                        f"{self.title}: {node.variable.name} differs by group, so it cannot be an "
                        "intermediate; write it out"
                    )

    @property
    def module(self) -> str:
        """The first part of the id: nepm."""
        return self.id.partition(".")[0]

    @property
    def name(self) -> str:
        """The second part of the id: hil_ingestion_threshold."""
        return self.id.partition(".")[2]

    @property
    def inputs(self) -> tuple[Variable, ...]:
        """The arguments, then the variables of each group."""
        return self.arguments + self.per_group

    @property
    def steps(self) -> tuple[Equation, ...]:
        """The equations that are worked in turn; only a model has more than one."""
        return (self,)

    @cached_property
    def expression(self) -> Expression:
        """The right-hand side in SymPy, with exact numbers and one plain symbol for each input."""
        from .symbolic import to_sympy  # SymPy takes longer to import than most commands to run

        return to_sympy(self.body)

    @property
    def search_text(self) -> str:
        """The words by which it can be found, in lower case."""
        names = [variable.name for variable in (self.output, *self.inputs)]
        return " ".join([self.id, self.title, *(cite.key for cite in self.cites), *names]).lower()

    def variable(self, name: str) -> Variable:
        """The input or the output that has this name."""
        known = {variable.name: variable for variable in (*self.inputs, self.output)}
        if name not in known:
            raise UnknownNameError(
                f"{self.id or self.title} has no variable {name!r}.{did_you_mean(name, known)}"
            )
        return known[name]

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """Every condition that draws a warning: the equation's own, and its inputs'."""
        return self.declared_cautions + tuple(
            caution for variable in self.inputs for caution in implausible(variable)
        )

    @cached_property
    def variants(self) -> tuple[Equation, ...]:
        """``<id>_as_printed`` and ``<id>_corrected``, where a finding has such a form."""
        if self.origin is not self or len(self.steps) > 1:
            return ()
        return tuple(
            self.in_form(form, suffix)
            for finding in self.findings
            for suffix, form in (("as_printed", finding.printed), ("corrected", finding.corrected))
            if form is not None and finding.evaluable and finding.kind != "note"
        )

    def in_form(self, body: Term, suffix: str) -> Equation:
        """This equation with another right-hand side, under the id ``<id>_<suffix>``."""
        title = f"{self.title} ({suffix.replace('_', ' ')})"
        variant = self._copy(title, self.output, body, self.declared_cautions)
        variant.id = f"{self.id}_{suffix}"
        return variant

    def using(self, **replacements: Operand) -> Equation:
        """This equation with variables, named by keyword, replaced: for a step of a model."""
        changes: dict[Term, Term] = {
            self.variable(name): as_term(new) for name, new in replacements.items()
        }
        output = changes.pop(self.output, self.output)
        if not isinstance(output, Variable):
            raise DeclarationError(f"{self.title}: the output can only become another variable")
        cautions = [replaced_in(caution, changes) for caution in self.declared_cautions]
        return self._copy(self.title, output, substitute(self.body, changes), cautions)

    def written_out(self, groups: Sequence[Mapping[Variable, Variable]]) -> Equation:
        """This equation with each sum written out, given each group's own variables."""
        body = sums_written_out(self.body, groups)
        cautions = [
            replaced_in(
                Caution(cast(Comparison, sums_written_out(one.when, groups)), one.text), own
            )
            for one in self.declared_cautions
            for own in groups
        ]
        return self._copy(self.title, self.output, body, dict.fromkeys(cautions))

    def without(self, *names: str) -> Equation:
        """This equation without the terms of its sums that hold these variables."""
        absent = {self.variable(name) for name in names}
        cautions = [
            Caution(cast(Comparison, without_addends(caution.when, absent)), caution.text)
            for caution in self.declared_cautions
        ]
        return self._copy(self.title, self.output, without_addends(self.body, absent), cautions)

    def _copy(
        self, title: str, output: Variable, body: Term, cautions: Iterable[Caution]
    ) -> Equation:
        inputs = {*free_variables(body), *group_variables(body)}
        copy = Equation(
            title,
            output,
            body,
            cites=self.cites,
            findings=self.findings,
            cautions=[one for one in cautions if inputs.issuperset(free_variables(one.when))],
            notation=self.notation,
            logarithmic=self.logarithmic,
            upstream=False,
            optional=self.optional,
        )
        copy.origin = self.origin
        return copy


def replaced_in(caution: Caution, changes: Mapping[Any, Term]) -> Caution:
    """The caution with parts of its condition replaced."""
    return Caution(cast(Comparison, substitute(caution.when, changes)), caution.text)


def implausible(variable: Variable) -> Iterable[Caution]:
    """The cautions that follow from a variable's plausible range."""
    usual = variable.plausible
    if usual is None:
        return
    unit = "" if variable.unit == "1" else f" {variable.unit}"
    advice = "is implausible; check its unit"
    if usual.low > variable.range.low:
        yield Caution(variable < usual.low, f"{variable.name} below {usual.low:g}{unit} {advice}")
    if usual.high < variable.range.high:
        yield Caution(variable > usual.high, f"{variable.name} above {usual.high:g}{unit} {advice}")
