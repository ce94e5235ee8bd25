"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

EquationId = Annotated[
    str, Argument(metavar="ID", help="An id (nepm.hil_dust_threshold) or a citation (nepm:9).")
]
Values = Annotated[
    list[str] | None,
    Argument(
        metavar="[NAME=VALUE]...",
        help='BW=15, C_s="40 ug/g", or child.BW=15 for a group.',
        show_default=False,
    ),
]
With = Annotated[
    list[Path] | None,
    Option("--with", metavar="FILE", help="Your own document, in TOML. Repeatable."),
]
Json = Annotated[bool, Option("--json", help="Print strict JSON and nothing else.")]
Via = Annotated[
    list[str] | None,
    Option("--via", metavar="ID", help="The upstream equation to use, where several fit."),
]
Out = Annotated[
    Path | None,
    Option("--out", metavar="FILE", help="Write a report: .pdf, .docx, .xlsx, .html or .tex."),
]
SheetOut = Annotated[
    Path | None,
    Option(
        "--out",
        metavar="FILE",
        help=(
            "Write the working (.pdf, .docx, .xlsx, .html, .tex) or, "
            "with --table, the rows (.csv, .tsv, .xlsx, .json)."
        ),
    ),
]
Steps = Annotated[bool, Option("--steps", help="Show the working.")]

_TABLES = "Tables of samples"
Table = Annotated[
    Path | None,
    Option(
        "--table",
        metavar="FILE",
        help="One result for each row of a CSV, TSV or workbook.",
        rich_help_panel=_TABLES,
    ),
]
Map = Annotated[
    list[str] | None,
    Option(
        "--map",
        metavar="NAME=COLUMN",
        help="Take an argument from this column. Repeatable.",
        rich_help_panel=_TABLES,
    ),
]
ColumnUnit = Annotated[
    list[str] | None,
    Option(
        "--unit",
        metavar="NAME=UNIT",
        help="The unit of an argument's column, whatever its heading says. Repeatable.",
        rich_help_panel=_TABLES,
    ),
]
Sheet = Annotated[
    str | None,
    Option(
        "--sheet",
        metavar="NAME",
        help="The workbook's sheet, by name or number.",
        rich_help_panel=_TABLES,
    ),
]
NonDetect = Annotated[
    str,
    Option(
        "--non-detect",
        metavar="limit|half|zero",
        help="What <0.5 counts as.",
        rich_help_panel=_TABLES,
    ),
]
Decimal = Annotated[
    str | None,
    Option(
        "--decimal",
        metavar="point|comma",
        help="The decimal mark, where the file leaves it open.",
        rich_help_panel=_TABLES,
    ),
]
Encoding = Annotated[
    str | None,
    Option(
        "--encoding",
        metavar="NAME",
        help="The encoding of a file that is not Unicode.",
        rich_help_panel=_TABLES,
    ),
]

Draws = Annotated[int, Option("--draws", help="How many draws to make.")]
Seed = Annotated[int, Option("--seed", help="The same seed gives the same draws.")]
Correlate = Annotated[
    list[str] | None,
    Option("--correlate", metavar="A,B=R", help="The rank correlation of two inputs. Repeatable."),
]
Limit = Annotated[
    str | None,
    Option("--limit", metavar="VALUE", help="Report the chance that the result is above this."),
]
