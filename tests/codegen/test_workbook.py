"""LibreOffice recalculates each workbook, as an engine that shares no code with dosebook."""

import random
import re
import subprocess

import openpyxl
import pytest

from dosebook.calculators import forward_function
from dosebook.equations import registry
from dosebook.site import hil

from support import CATALOGUE, close, nested, program


def recalculated(book, folder):
    """Saving with openpyxl drops every stored value, so none can come through unchanged."""
    book.save(folder / "edited.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "done",
        folder / "edited.xlsx",
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return openpyxl.load_workbook(folder / "done" / "edited.xlsx", data_only=True)


def cell(book, names, name):
    ((sheet, place),) = names[name].destinations
    return book[sheet][place.replace("$", "")]


def test_stored_values_are_those_that_the_formulas_give(reference, tmp_path):
    stored = openpyxl.load_workbook(reference / "reference.xlsx", data_only=True)
    fresh = recalculated(openpyxl.load_workbook(reference / "reference.xlsx"), tmp_path)
    assert len(stored.defined_names) > 400
    for name in stored.defined_names:
        before, after = (cell(book, stored.defined_names, name) for book in (stored, fresh))
        assert after.value == close(before.value, 1e-9), name
        assert (after.offset(0, 2).value or None) == before.offset(0, 2).value, name


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_with_every_input_changed_each_live_cell_agrees_with_python(reference, tmp_path):
    book, chance = openpyxl.load_workbook(reference / "reference.xlsx"), random.Random(5)
    names = book.defined_names
    for name in (name for name in names if "_in_" in name):
        cell(book, names, name).value *= chance.uniform(0.6, 1)
    fresh, compared = recalculated(book, tmp_path), set()
    for name in (name for name in names if "_out_" in name):
        live = cell(book, names, name)
        equation = registry[live.offset(0, 3).value]
        used = [
            cell(fresh, names, one) for one in set(re.findall(r"\w+", live.value)) if one in names
        ]
        values = {one.offset(0, -1).value: one.value for one in used}
        values = {
            re.sub(r"(.*)_(child|adult)$", r"\2.\1", label): value
            for label, value in values.items()
        }
        is_rescaled = name.endswith("IF_dust_2")  # in its model, AT_NT is in days
        if {label.rpartition(".")[2] for label in values} == {
            one.name for one in equation.inputs
        } and not is_rescaled:
            assert cell(fresh, names, name).value == close(
                forward_function(equation)(**nested(values)), 1e-9
            ), name
            compared.add(equation.id)
    assert compared >= {entry["id"] for entry in CATALOGUE if entry["cites"] != ["model"]}


def test_inputs_are_named_and_validated_and_there_is_no_macro(reference):
    book = openpyxl.load_workbook(reference / "reference.xlsx")
    weight = cell(book, book.defined_names, "nepm_in_BW")
    assert weight.offset(0, 1).value == "kg" and not book.vba_archive
    (rule,) = [
        one
        for one in weight.parent.data_validations.dataValidation
        if weight.coordinate in one.sqref
    ]
    assert (rule.operator, rule.formula1) == ("greaterThan", "0")
    assert len({name.casefold() for name in book.defined_names}) == len(book.defined_names)


@pytest.mark.parametrize(
    ("chemical", "changes"),
    [
        ("cadmium", {"child.BW": 20, "V": 0.1}),
        ("BaP", {"child.ED": 1, "adult.BW": 60}),
        ("cadmium", {"F_HG": 0, "V": 1}),
        ("BaP", {"DAF": 0}),
    ],
)
def test_change_an_input_and_watch_the_hil_move(run, tmp_path, chemical, changes):
    run("hil", "--land-use", "A", "--chemical", chemical, "--out", "hil.xlsx")
    book = openpyxl.load_workbook(tmp_path / "hil.xlsx")
    for label, value in changes.items():
        cell(book, book.defined_names, "in_" + "_".join(reversed(label.split(".")))).value = value
    found = cell(recalculated(book, tmp_path), book.defined_names, "out_HIL").value
    assert found == close(hil("A", chemical, changes).value, 1e-9) and found != close(
        hil("A", chemical).value, 0.01
    )


def test_the_traps_of_a_spreadsheet(run, write, tmp_path):
    variables = "".join(f'{name} = {{ unit = "1" }}\n' for name in ("y", "C", "c", "R", "BW1"))
    own = write(
        "s.toml",
        (
            f'format = 1\nname = "s"\n[variables]\n{variables}[equations.f]\nformula '
            '= "y = -C^2 + R^c^BW1 + ln(C) * log10(R)"\n'
        ),
    )
    run("calc", "s.f", "C=1", "c=3", "R=2", "BW1=2", "--with", own, "--out", "sheet.xlsx")
    book = openpyxl.load_workbook(tmp_path / "sheet.xlsx")
    assert cell(recalculated(book, tmp_path), book.defined_names, "out_y").value == -1 + 512


PIECEWISE = """format = 1
name = "s"
[variables]
y = { unit = "1" }
t = { unit = "1", range = "non-negative" }
edge = { unit = "1", range = "non-negative" }
[equations.f]
formula = "y = if(t < edge, t, 2 * sqrt(t * edge))"
"""


@pytest.mark.parametrize(("target", "shown"), [(7, 7), (60, "#N/A")])
def test_a_root_stands_only_while_its_branch_applies(run, write, tmp_path, target, shown):
    own = write("s.toml", PIECEWISE)
    run("solve", "s.f", "--for", "t", "y=5", "edge=10", "--with", own, "--out", "sheet.xlsx")
    book = openpyxl.load_workbook(tmp_path / "sheet.xlsx")
    cell(book, book.defined_names, "in_y").value = target
    sheet = recalculated(book, tmp_path)["Working"]
    assert (sheet["C4"].value, sheet["E4"].value == "ok") == (shown, shown == target)


def test_the_age_at_birth_is_no_free_input(run, tmp_path):
    run("hil", "--land-use", "A", "--chemical", "BaP", "--out", "hil.xlsx")
    book = openpyxl.load_workbook(tmp_path / "hil.xlsx")
    cell(book, book.defined_names, "in_birth").value = 1
    birth = cell(recalculated(book, tmp_path), book.defined_names, "in_birth")
    assert birth.offset(0, 2).value == "must stay 0"


def test_it_opens_on_the_level_that_governs_and_says_what_is_left_out(run, tmp_path):
    lax = [
        "--set",
        "TRV_o=1 mg/kg/day",
        "--set",
        "TRV_i=1 mg/m3",
        "--set",
        "BI_o=0",
        "--set",
        "BI_i=0",
    ]
    run("hil", "--land-use", "A", "--chemical", "BaP", *lax, "--out", "hil.xlsx")
    first = openpyxl.load_workbook(tmp_path / "hil.xlsx", data_only=True).active
    assert first["C4"].value == close(2.529, 1e-4)
    assert "the lower governs" in first["A3"].value and "Not assessed: plant" in first["A3"].value
