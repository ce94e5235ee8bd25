"""What each command takes. The work is in the module that it names."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Exit, Option

from .. import __version__
from . import options as o

app = typer.Typer(
    help="The equations of contaminated-land health risk: check, calculate, solve and audit.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(asked: bool) -> None:
    if asked:
        print(f"dosebook {__version__}")
        raise Exit


@app.callback()
def _top(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command("list")
def list_(
    words: Annotated[
        list[str] | None, Argument(help="Words to look for.", show_default=False)
    ] = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Find equations by id, title, citation or variable."""
    from .browse import run_list

    run_list(words or [], with_, json)


@app.command()
def show(equation: o.EquationId, with_: o.With = None, json: o.Json = False) -> None:
    """Show an equation's formula, variables, sources, findings and inverses."""
    from .browse import run_show

    run_show(equation, with_, json)


@app.command()
def check(with_: o.With = None, json: o.Json = False) -> None:
    """Prove the dimension, scale and derivation of everything declared."""
    from .check import run_check

    raise Exit(run_check(with_, json))


@app.command()
def calc(
    equation: o.EquationId,
    values: o.Values = None,
    steps: o.Steps = False,
    via: o.Via = None,
    out: o.SheetOut = None,
    table: o.Table = None,
    map_: o.Map = None,
    unit: o.ColumnUnit = None,
    sheet: o.Sheet = None,
    non_detect: o.NonDetect = "limit",
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Evaluate an equation. A missing argument is computed upstream if its inputs are given."""
    from .calc import run_calc
    from .request import Request, TableRequest

    request = Request(equation, values or [], via or [], with_ or [], out, json, steps)
    raise Exit(
        run_calc(
            request,
            TableRequest(table, map_ or [], sheet, non_detect, decimal, encoding, unit or []),
        )
    )


@app.command()
def solve(
    equation: o.EquationId,
    for_: Annotated[str, Option("--for", metavar="NAME", help="The argument to find.")],
    values: o.Values = None,
    steps: o.Steps = False,
    via: o.Via = None,
    out: o.SheetOut = None,
    table: o.Table = None,
    map_: o.Map = None,
    unit: o.ColumnUnit = None,
    sheet: o.Sheet = None,
    non_detect: o.NonDetect = "limit",
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Find every value of one argument that gives a result; give that result like any value."""
    from .calc import run_solve
    from .request import Request, TableRequest

    request = Request(equation, values or [], via or [], with_ or [], out, json, steps)
    raise Exit(
        run_solve(
            request,
            for_,
            TableRequest(table, map_ or [], sheet, non_detect, decimal, encoding, unit or []),
        )
    )


@app.command()
def audit(
    target: Annotated[
        str | None,
        Argument(
            metavar="[KEY or FILE]",
            help="nepm, cpwe, penrhyn, pier8, gasworks; or your .md, .tex, .txt, .docx or .toml.",
            show_default=False,
        ),
    ] = None,
    all_: Annotated[bool, Option("--all", help="List the rows that pass, too.")] = False,
    out: o.Out = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Recompute a document's printed numbers, and compare its formulas with their sources."""
    from .audit import run_audit

    raise Exit(run_audit(target, all_, out, with_ or [], json))


@app.command(context_settings={"ignore_unknown_options": True})
def compare(
    equation: o.EquationId,
    formula: Annotated[str, Argument(help="In LaTeX or plain text.")],
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Hold one formula against an equation."""
    from .audit import run_compare

    raise Exit(run_compare(equation, formula, with_, json))


@app.command()
def docs(
    format_: Annotated[
        list[str] | None,
        Option(
            "--format",
            metavar="FORMAT",
            help="latex (the default), pdf, html, docx, xlsx or all. Repeatable.",
        ),
    ] = None,
    out: Annotated[Path, Option("--out", metavar="DIR", help="The folder to write into.")] = Path(
        "build"
    ),
    only: Annotated[
        list[str] | None,
        Option(
            "--only", metavar="NAME", help="An equation, a topic or a document to keep. Repeatable."
        ),
    ] = None,
    title: Annotated[
        str, Option("--title", help="The title of the reference.")
    ] = "Equation reference",
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Write the equation reference."""
    from .write import run_docs

    run_docs(format_ or ["latex"], out, only or [], title, with_ or [], json)


@app.command()
def generate(
    check: Annotated[
        bool, Option("--check", help="Write nothing; exit 1 if a file is out of date.")
    ] = False,
    out: Annotated[
        Path | None,
        Option("--out", metavar="DIR", help="The package's folder; by default dosebook's own."),
    ] = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Write the calculators as a package that needs only NumPy."""
    from .write import run_generate

    raise Exit(run_generate(check, out, with_ or [], json))


@app.command()
def init(
    file: Annotated[Path, Argument(help="The file to create.")] = Path("site.toml"),
    with_: Annotated[list[Path] | None, Option("--with", hidden=True)] = None,
) -> None:
    """Write a commented starter file for your own equations and checks."""
    from .write import run_init

    run_init(file)


@app.command()
def hil(
    land_use: Annotated[
        str | None,
        Option(
            "--land-use",
            metavar="A|B|C|D|all",
            help="Garden, high density, open space or commercial.",
        ),
    ] = None,
    chemical: Annotated[
        str | None,
        Option("--chemical", metavar="NAME", help="Its name, an abbreviation or its CAS number."),
    ] = None,
    set_: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="NAME=VALUE",
            help="Change a parameter; the value may be a distribution. Repeatable.",
        ),
    ] = None,
    scenario: Annotated[
        Path | None,
        Option("--scenario", metavar="FILE", help="A land use and its changes, in TOML."),
    ] = None,
    chemicals: Annotated[
        list[Path] | None,
        Option(
            "--chemicals",
            metavar="FILE",
            help="Your own chemicals: TOML, CSV or a workbook. Repeatable.",
        ),
    ] = None,
    all_: Annotated[
        bool, Option("--all", help="Every chemical in your files, or else every built-in one.")
    ] = False,
    without: Annotated[
        list[str] | None,
        Option(
            "--without",
            metavar="PATHWAY",
            help="Leave out ingestion, dermal, dust or plant. Repeatable.",
        ),
    ] = None,
    concentration: Annotated[
        str | None,
        Option(
            "--concentration",
            metavar="VALUE",
            help="Also give the hazard index or risk at this concentration.",
        ),
    ] = None,
    steps: o.Steps = False,
    out: o.Out = None,
    draws: o.Draws = 10_000,
    seed: o.Seed = 0,
    correlate: o.Correlate = None,
    limit: o.Limit = None,
    unit: o.ColumnUnit = None,
    sheet: o.Sheet = None,
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Derive a health investigation level for a land use and a chemical."""
    from .hil import LevelRequest, run_hil
    from .request import Sampling

    request = LevelRequest(
        land_use=land_use,
        chemical=chemical,
        every_chemical=all_,
        chemical_files=chemicals or [],
        file_options=(sheet, decimal, encoding),
        units=unit or [],
        scenario=scenario,
        changes=set_ or [],
        without=without or [],
        concentration=concentration,
        steps=steps,
        out=out,
        documents=with_ or [],
        json=json,
    )
    raise Exit(run_hil(request, Sampling(draws, seed, correlate or [], limit)))


@app.command()
def simulate(
    equation: o.EquationId,
    values: o.Values = None,
    draws: o.Draws = 10_000,
    seed: o.Seed = 0,
    correlate: o.Correlate = None,
    limit: o.Limit = None,
    via: o.Via = None,
    out: o.Out = None,
    with_: o.With = None,
    json: o.Json = False,
) -> None:
    """Monte Carlo simulation, with Sobol indices.

    A value may be normal(mean, sd), lognormal(geometric mean, geometric sd), uniform(min, max),
    triangular(min, mode, max) or pert(min, mode, max).
    """
    from .request import Request, Sampling
    from .simulate import run_simulate

    request = Request(equation, values or [], via or [], with_ or [], out, json)
    run_simulate(request, Sampling(draws, seed, correlate or [], limit))
