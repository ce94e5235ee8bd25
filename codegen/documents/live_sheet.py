"""One sheet of live formulas over named, validated input cells."""

import math
from collections import ChainMap
from collections.abc import MutableMapping
from typing import Any

from dosebook.equations import Equation, Variable
from dosebook.equations.core.equation import implausible
from dosebook.equations.core.numeric import evaluate
from dosebook.equations.core.printing import formula_lines
from dosebook.equations.core.quantities import unit_text
from dosebook.equations.core.terms import Operation

from .cell_formulas import CellNames, cell_formula, range_test, text_literal
from .model import LiveSheet, printable

_COLUMNS = (58, 20, 16, 18, 24, 34, 60)
_VALUE, _CHECK = 2, 4
_HEADLINE_ROW, _FIRST_ROW = 3, 5
_FOR_INFINITY = 1e300  # a spreadsheet has no infinity
_AS_INFINITE = 1e250
_INFINITE = "this stands for infinity"


class LiveSheetWriter:
    """Each cell's value is stored with its formula, so that it shows without a recalculation."""

    def __init__(
        self, book: Any, sheet: Any, styles: dict[str, Any], names: CellNames, prefix: str
    ) -> None:
        self.book, self.sheet, self.styles, self.names, self.prefix = (
            book,
            sheet,
            styles,
            names,
            prefix,
        )
        self.row = _FIRST_ROW
        self.rows: dict[Variable, int] = {}

    def write(self, live: LiveSheet) -> None:
        for at, width in enumerate(_COLUMNS):
            self.sheet.set_column(at, at, width)
        hint = "Change a shaded cell, and every result on this sheet that rests on it follows."
        self.sheet.write_string(2, 0, printable(" ".join([*live.remarks, hint])))
        cells: dict[Variable, str] = {}
        values = {variable: min(value, _FOR_INFINITY) for variable, value in live.inputs.items()}
        self._header("Inputs", "Range", "Source")
        for variable, value in values.items():
            note = live.notes.get(variable, "")
            write = self._fixed_input if variable in live.fixed else self._input
            cells[variable] = write(variable, value, note)
        self._header("Results", "Equation", "Formula, sources and findings")
        for chain in live.chains:
            own_cells, own_values = ChainMap({}, cells), ChainMap({}, values)
            if chain.title:
                self.sheet.write_string(
                    self.row + 1, 0, printable(chain.title), self.styles["heading"]
                )
                self.row += 2
            for step in chain.steps:
                self._result(step, own_cells, own_values)
            if live.headline and live.target:
                wanted, found = cells[live.target], own_cells[live.target]
                self._root(
                    live.headline,
                    own_cells[live.headline],
                    own_values[live.headline],
                    wanted,
                    found,
                )
            elif live.headline and live.headline in own_values.maps[0]:
                self._headline(live.headline, own_cells[live.headline], own_values[live.headline])
            for variable in chain.shared:
                cells[variable], values[variable] = own_cells[variable], own_values[variable]
        if live.chart:
            self._chart(live)
        self.sheet.print_area(0, 0, self.row + 16 * bool(live.chart), len(_COLUMNS) - 1)

    def _headline(self, variable: Variable, cell: str, value: float) -> None:
        """The main result stays in view while the inputs are changed."""
        for at, text in ((0, "Result"), (1, variable.name), (3, unit_text(variable.unit))):
            self.sheet.write_string(_HEADLINE_ROW, at, text, self.styles["heading"])
        self.sheet.write_formula(
            _HEADLINE_ROW, _VALUE, f"={cell}", self.styles["heading"], _stored(value)
        )
        self.sheet.freeze_panes(_HEADLINE_ROW + 1, 0)

    def _root(self, variable: Variable, cell: str, value: float, wanted: str, found: str) -> None:
        """Other inputs may call for another branch or another search, so the root is put back."""
        fits = f"ABS({found}-{wanted})<=1E-6*ABS({wanted})+IF({wanted}=0,1E-9,0)"
        holds = f"IFERROR(AND({fits},{range_test(variable, cell)}),FALSE)"
        self._headline(variable, f"IF({holds},{cell},NA())", value)
        warning = text_literal("No longer a solution: run solve again with these inputs")
        self.sheet.write_formula(
            _HEADLINE_ROW, _CHECK, f'=IF({holds},"ok",{warning})', self.styles["heading"], "ok"
        )

    def _header(self, first: str, *last: str) -> None:
        self.row += self.row > _FIRST_ROW
        for at, title in enumerate((first, "Symbol", "Value", "Unit", "Check", *last)):
            self.sheet.write_string(self.row, at, title, self.styles["header"])
        self.row += 1

    def _labelled(self, kind: str, meaning: str, variable: Variable, *remarks: str) -> str:
        """Write all of a row but its value and its check; return the name of its value."""
        texts = {
            0: meaning,
            1: variable.name,
            3: unit_text(variable.unit),
            **dict(enumerate(remarks, 5)),
        }
        for at, text in texts.items():
            self.sheet.write_string(
                self.row, at, printable(text), self.styles["wrapped" if at == 0 else "text"]
            )
        name = self.names.new(self.prefix + kind, variable.name)
        self.book.define_name(name, f"='{self.sheet.name}'!$C${self.row + 1}")
        self.rows[variable] = self.row
        return name

    def _fixed_input(self, variable: Variable, value: float, note: str) -> str:
        name = self._labelled("in", variable.description or variable.name, variable, "fixed", note)
        self.sheet.write_number(self.row, _VALUE, value, self.styles["text"])
        rule = f"must stay {value:g}"
        validation = {
            "validate": "decimal",
            "criteria": "==",
            "value": value,
            "error_message": rule,
        }
        self.sheet.data_validation(self.row, _VALUE, self.row, _VALUE, validation)
        self._check([(f"{name}<>{value!r}", rule, False)])
        return name

    def _input(self, variable: Variable, value: float, note: str) -> str:
        note = f"{note} (1E+300 stands for infinity)" if value == _FOR_INFINITY else note
        name = self._labelled(
            "in", variable.description or variable.name, variable, str(variable.range), note
        )
        self.sheet.write_number(self.row, _VALUE, value, self.styles["input"])
        allowed = variable.range
        self.sheet.data_validation(
            self.row,
            _VALUE,
            self.row,
            _VALUE,
            {
                "validate": "decimal",
                **_limits(variable),
                "ignore_blank": False,
                "error_title": "Out of range",
                "error_message": f"{variable.name} must be {allowed}."[:255],
            },
        )
        # Pasting or clearing a cell gets past validation, so the check is a formula too.
        tests = [(f"NOT({range_test(variable, name)})", f"must be {allowed}", value not in allowed)]
        tests += [
            (
                cell_formula(c.when, {variable: name}),
                c.text,
                bool(evaluate(c.when, {variable: value})),
            )
            for c in implausible(variable)
        ]
        self._check(tests)
        return name

    def _result(
        self,
        step: Equation,
        cells: MutableMapping[Variable, str],
        values: MutableMapping[Variable, float],
    ) -> None:
        origin = step.origin
        remarks = ["; ".join(formula_lines(step)), ", ".join(cite.key for cite in step.cites)]
        remarks += [
            f"{one.kind.capitalize()}: {one.text}" for one in step.findings if one.kind != "note"
        ]
        name = self._labelled(
            "out", step.title, step.output, step.id or origin.id, ". ".join(filter(None, remarks))
        )
        value, formula = evaluate(step.body, values), cell_formula(step.body, cells)
        tests = [
            (cell_formula(c.when, cells), c.text, bool(evaluate(c.when, values)))
            for c in step.declared_cautions
        ]
        if step.output.range.infinite:
            # A pathway with no exposure has no limit, and the steps after it must still compute.
            value = min(value, _FOR_INFINITY)
            if isinstance(body := step.body, Operation) and body.operator == "/":
                above, below = (cell_formula(part, cells) for part in (body.left, body.right))
                formula = f"IF(AND({below}=0,{above}>0),{_FOR_INFINITY:G},{formula})"
            tests.append((f"{name}>={_AS_INFINITE:G}", _INFINITE, value >= _AS_INFINITE))
        self.sheet.write_formula(
            self.row, _VALUE, f"={formula}", self.styles["result"], _stored(value)
        )
        self._check(tests)
        cells[step.output], values[step.output] = name, value

    def _check(self, tests: list[tuple[str, str, bool]]) -> None:
        """End a row with a cell that shows the first of these warnings whose test is true."""
        formula = '"ok"'
        for test, text, _ in reversed(tests[:8]):
            formula = f"IF({test},{text_literal(text)},{formula})"
        if tests:
            shown = next((text for _, text, holds in tests if holds), "ok")
            self.sheet.write_formula(self.row, _CHECK, f"={formula}", self.styles["wrapped"], shown)
            alert = {
                "type": "cell",
                "criteria": "!=",
                "value": '"ok"',
                "format": self.styles["warning"],
            }
            self.sheet.conditional_format(self.row, _CHECK, self.row, _CHECK, alert)
        self.row += 1

    def _chart(self, live: LiveSheet) -> None:
        chart = self.book.add_chart({"type": "bar"})
        for variable, label in live.chart.items():
            row = self.rows[variable]
            labels = {"value": True, "num_format": "0.0"}
            chart.add_series(
                {
                    "name": label,
                    "values": [self.sheet.name, row, _VALUE, row, _VALUE],
                    "data_labels": labels,
                    "overlap": -10,
                }
            )
        chart.set_title({"name": "Share of each pathway (%)", "name_font": {"size": 11}})
        chart.set_y_axis({"visible": False, "reverse": True})
        chart.set_x_axis({"min": 0, "max": 100})
        self.sheet.insert_chart(self.row + 1, 0, chart)


def _stored(value: float) -> float | str:
    return value if math.isfinite(value) else "#NUM!" if math.isnan(value) else "#DIV/0!"


def _limits(variable: Variable) -> dict[str, object]:
    allowed = variable.range
    if math.isinf(allowed.high) and math.isfinite(allowed.low):
        return {"criteria": ">" if allowed.low_open else ">=", "value": allowed.low}
    # Excel's "between" includes both ends, so an open one is moved in a little.
    low, high = max(allowed.low, -_FOR_INFINITY), min(allowed.high, _FOR_INFINITY)
    low += allowed.low_open * max(abs(low) * 1e-12, 1e-300)
    high -= allowed.high_open * max(abs(high) * 1e-12, 1e-300)
    return {"criteria": "between", "minimum": low, "maximum": high}
