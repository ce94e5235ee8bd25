import csv
import datetime
import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dosebook.equations import Variable
from dosebook.site.tables import grid
from dosebook.site.tables.numbers import read_numbers

from support import CHILD_WORDS, PER_MG_KG, close


@pytest.fixture
def table(run, write):
    def table(content, *more, encoding="utf-8", name="in.csv"):
        return run(
            "calc",
            "intake.soil_ingestion",
            *CHILD_WORDS,
            "--table",
            write(name, content, encoding),
            *more,
        )

    return table


def soil(outcome):
    """The concentration behind each row's result."""
    assert outcome.code == 0, outcome
    return [row["intake"] and row["intake"] / PER_MG_KG for row in outcome.json["rows"]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,C_s\n007,0.5\n008,1234.5\n", "utf-8"),
        ("id\tC_s (µg/kg)\r\n007\t500\r\n008\t1234500\r\n", "utf-16"),
        ("id;C_s [µg/g]\r\n007;0,5\r\n008;1.234,5\r\n", "cp1252"),
        ("sep=;\nid;c_s\n007;0,5\n008;1 234,5\n", "utf-8-sig"),
        ('Smith Street, results\n\n id , C_S \n\n007, 0.5 \n \n008,"1,234.5"\n,\n', "utf-8"),
        ("id,C_s\n,ug/kg\n007,500\n008,1234500\n", "utf-8"),
        ("id,C_s (ug/kg)\n007,0.5 mg/kg\n008,1.2345 g/kg\n", "utf-8"),
        ("id|C_s, mg/kg\r007|5e-1\r008|1.2345E+03\r", "utf-8"),
        ("id,C_s,Units\n007,500,ug/kg\n008,1234.5,mg/kg\n", "utf-8"),
        ("id,C S (Mg/Kg)\n007,.5\nid,C S (Mg/Kg)\n008,1234.5\n", "utf-8"),
    ],
)
def test_files_as_people_save_them(table, text, encoding):
    outcome = table(text, "--json", encoding=encoding)
    assert soil(outcome) == close([0.5, 1234.5])
    assert [row["id"] for row in outcome.json["rows"]] == ["007", "008"]


@pytest.mark.parametrize(("option", "share"), [("limit", 1), ("half", 0.5), ("zero", 0)])
def test_non_detects_are_flagged_and_gaps_are_counted(table, option, share):
    cells = ["<0.5", "< 0.5", "ND<0.5", "<500 ug/kg", "2", "", "-", "----", "ND"]
    outcome = table(
        "id,C_s\n" + "".join(f"x,{cell}\n" for cell in cells), "--non-detect", option, "--json"
    )
    assert soil(outcome) == [*[close(0.5 * share)] * 4, close(2), *[None] * 4]
    assert [row["flag"].partition(":")[0] for row in outcome.json["rows"]] == [
        *["non-detect"] * 4,
        "",
        *["missing"] * 4,
    ]
    assert (outcome.json["missing"], outcome.json["non_detects"]) == (4, 4)


def test_a_laboratorys_column_of_signs(table):
    assert soil(table("id,Prefix,C_s\na,<,1\nb,,1\n", "--non-detect", "half", "--json")) == close(
        [0.5, 1]
    )


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("ID,Pb_prefix,Pb,Zn_prefix,Zn\nA,,150,<,5\n", "Pb", [150]),
        ("ID,Pb,Pb_flag,Zn,Zn_flag\nA,1,<,150,\nB,1,,4,<\n", "Zn", [150, 2]),
        ("ID,Depth,Prefix,Pb\nA,1,<,<4\nB,1,J,3\n", "Pb", [2, 3]),
        ("ID,Units,Pb,Units,Zn\nA,mg/kg,150,ug/kg,5\n", "Pb", [150]),
        ("ID,Pb,Units,Zn,Units\nA,150,mg/kg,5,ug/kg\n", "Zn", [0.005]),
        ("ID,Depth,Depth units,Pb,Unit of measure\nA,1,m,150,ug/kg (dry)\n", "Pb", [0.15]),
        ("ID,Pb (ug/kg),Pb_unit\nA,150,ng/g\nB,150,\n", "Pb", [0.15, 0.15]),
        ("ID,Pb_ug_kg\nA,150\n", "Pb_ug_kg", [0.15]),
        ("ID,Pb_pct\nA,0.015\n", "Pb_pct", [150]),
        ("Day 2: S1 to S9 in May, depths in m\nID,Pb\nA,150\n", "Pb", [150]),
        ("ID,Zn (ug/kg),Pb\nA,1,150\n", "Pb", [150]),
        ("ID,Pb.ppb\nA,150\n", "Pb", [0.15]),
        ("Results in mg/kg\nID,Pb\nA,150\n", "Pb", [150]),
        ("Limits in ug/kg\nID,Pb\nA,150 mg/kg\n", "Pb", [150]),
        ("ID,Pb (µg/kg as Pb)\nA,150\n", "Pb (µg/kg as Pb)", [0.15]),
        ("ID,Pb_ug/kg\nA,150\n", "Pb_ug/kg", [0.15]),
        (",ug/kg\nID,Pb\nA,150\n", "Pb", [0.15]),
        ("ID,Pb\nS1,-\nS2,150\n", "Pb", [None, 150]),
        ("ID,Pb\nBH1,ND\nBH2,150\n", "Pb", [None, 150]),
    ],
)
def test_signs_and_units_go_to_the_column_that_they_belong_to(table, text, column, expected):
    found = soil(table(text, "--map", f"C_s={column}", "--non-detect", "half", "--json"))
    assert found == [value and close(value) for value in expected]


@pytest.mark.parametrize(
    "heading", ["Pb (ppt)", "Pb (µg/kg TS)", "Pb ug/kg!", "Pb_ugkg_DM", "ug_kg_Pb"]
)
def test_a_mapped_heading_whose_unit_cannot_be_read_is_refused(table, heading):
    assert table(f"ID,{heading}\nA,150\n", "--map", f"C_s={heading}").refused("unit in its heading")


def test_map_ties_a_column_and_takes_its_unit(table):
    text = "id,Benzo(a)pyrene (ug/kg),Lead (mg/kg)\na,500,7\n"
    assert soil(table(text, "--map", "C_s=benzo(a)pyrene", "--json")) == close([0.5])
    assert soil(table(text, "--map", "C_s=Lead (mg/kg)", "--json")) == close([7])
    assert table(text).refused("--map")


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("id,C_s\na,1\nb,about 5\n", ["row 3", "column C_s", "'about 5'"]),
        ("id,C_s\na,>1000\n", ["row 2", "'>1000'"]),
        ("id,C_s\na,nan\n", ["row 2", "'nan'"]),
        ("id,C_s\na,1_000\n", ["row 2", "'1_000'"]),
        ("id,C_s\na,5-10\n", ["row 2", "'5-10'"]),
        ("id,C_s\na,1\n\nb,-3\n", ["row 4", "'-3'", "must be from 0"]),
        ("id,C_s\na,5 mg/L\n", ["row 2", "cannot be converted"]),
        ("id,C_s (ppt)\na,5\n", ["column C_s (ppt)", "per trillion"]),
        ("id,C_s,FI (site)\na,5,0.5\n", ["column FI (site)"]),
        ("id;C_s\na;1,234\n", ["row 2", "--decimal"]),
        ("id;C_s\na;1.234\n", ["row 2", "--decimal"]),
        ("id;C_s\na;1,5\nb;2.5\n", ["decimal comma", "decimal point"]),
        ("id,C_s\na,1,5\n", ["row 2", "3 cells"]),
        ('id,C_s\n"a,1\nb,2\n', ["quotation mark"]),
        ("id,C_s,c_s\na,1,2\n", ["columns 2", "and 3"]),
        ("id,C_s (mg/kg)\n,ug/kg\na,1\n", ["heading says mg/kg", "ug/kg"]),
        ("id,C_s,BW\na,1,20\n", ["BW is given as a value"]),
        ("id,C_s\n", ["no rows"]),
        ("id,C_s\na,0.5 -\n", ["row 2", "'0.5 -'"]),
        ("id,C_s,Units\na,1,?g/kg\n", ["row 2", "?g/kg"]),
        ("id,C_s,Units\na,1,ug/kg\nb,1,\n", ["row 3", "under Units is empty"]),
        ("id,C_s,Q,Zn\na,1,<,5\n", ["not clear", "Lead_flag"]),
        ("id,Prefix,C_s\na,>,1\n", ["row 2"]),
        ("id,C_s (ug/kg),LOR,Units\na,1,1,mg/kg\n", ["row 2", "in ug/kg, but Units says mg/kg"]),
        ("Units,µg/kg\nLOR,5\nid,C_s\na,1\n", ["row 1 speaks of µg/kg", "--unit C_s="]),
        ("Results in µg kg⁻¹ dry weight.\nid,C_s\na,1\n", ["row 1 speaks of µg kg⁻¹"]),
        ("Soil (ug per kg)\nid,C_s\na,1\n", ["row 1 speaks of ug per kg"]),
        ("All as % w/w\nid,C_s\na,1\n", ["row 1 speaks of % w/w"]),
        ("Soil PAH results µg kg-1\nid,C_s\na,1\n", ["row 1 speaks of µg kg-1"]),
        ("id,C_s,All results in ug/kg\na,1,\n", ["row 1 speaks of ug/kg"]),
        (",Metals (ppb),\nid,Zn,C_s\na,1,1\n", ["row 1 speaks of ppb"]),
        ("id,Zn,C_s\n,ug/kg,\na,1,1\n", ["row 2 speaks of ug/kg"]),
        ("id,C_s\na,1\nAll results in ug/kg dry weight\n", ["row 3 speaks of ug/kg"]),
        ("id,C_s,B (mg/kg)\na,1,12\n", ["column B (mg/kg)", "If it is the element"]),
    ],
)
def test_what_is_unreadable_or_ambiguous_is_refused_and_no_file_is_left(
    table, tmp_path, text, phrases
):
    outcome = table(text, "--out", "out.csv")
    assert outcome.refused(*phrases), outcome
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


@pytest.mark.parametrize("text", ["Units,ppb\nid,C_s\na,500\n", "C_s (ppb),Units\n500,mg/kg\n"])
def test_the_unit_option_settles_a_doubt(table, text):
    assert soil(table(text, "--unit", "C_s=ug/kg", "--json")) == close([0.5])
    assert table(text, "--unit", "BW=g").refused("BW, which is taken from no column")


def test_a_column_of_boron_is_not_silently_a_bioavailability(table):
    text = "id,C_s,B\na,500,0.5\n"
    assert "if it is the element" in table(text, "--json").json["warnings"][0]
    assert soil(table(text, "B=1", "--json")) == close([500])
    assert table(text, "--map", "B=B", "--json").json["warnings"] == []


def test_the_decimal_option_settles_an_open_case(table):
    assert soil(table("id;C_s\na;1,234\n", "--decimal", "comma", "--json")) == close([1.234])
    assert soil(table("id;C_s\na;1,234\n", "--decimal", "point", "--json")) == close([1234])


@given(
    st.integers(0, 10**9),
    st.integers(0, 4),
    st.sampled_from(
        [("point", ",", "."), ("comma", ".", ","), ("comma", "\xa0", ","), ("point", "'", ".")]
    ),
)
def test_any_grouped_number_reads_back(digits, places, style):
    mark, group, point = style
    text = f"{digits / 10**places:,.{places}f}".translate({ord(","): group, ord("."): point})
    assert read_numbers([text], Variable("v", "1"), "", mark, "limit").values == close(
        [digits / 10**places]
    )


def test_other_columns_pass_through_and_text_never_becomes_a_formula(table, tmp_path):
    text = 'id,note,depth,C_s\n007,=1+1,-0.50,2\n1e3,"@x, µ",,<1\n'
    for suffix in ("csv", "xlsx", "json"):
        assert table(text, "--out", f"out.{suffix}").code == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        written = list(csv.reader(file))
    assert [row[:4] for row in written[1:]] == [
        ["007", "'=1+1", "-0.50", "2"],
        ["1e3", "'@x, µ", "", "<1"],
    ]
    assert (written[0][4], float(written[1][4])) == ("intake", close(2 * PER_MG_KG))
    first = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in first[:2]] == [("007", "s"), ("=1+1", "s")]
    assert json.loads((tmp_path / "out.json").read_text())["rows"][0]["note"] == "=1+1"
    assert (
        table(text, "--out", "in.csv").refused("is an input")
        and (tmp_path / "in.csv").read_text(encoding="utf-8") == text
    )


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path.read_bytes()


def test_workbooks(table, tmp_path):
    day = datetime.date(2026, 3, 14)
    first = [
        ["Title"],
        [],
        [None, "id", "when", "C_s (ug/kg)"],
        [None, "007", day, 500],
        [None, "008", day, "<1000"],
    ]
    one = workbook(tmp_path / "a.xlsx", Notes=[["nothing"]], Soil=first)
    outcome = table(one, "--json", name="in.xlsx")
    assert soil(outcome) == close([0.5, 1]) and outcome.json["rows"][0]["when"] == "2026-03-14"
    two = workbook(tmp_path / "a.xlsx", Soil=first, Fill=[["C_s"], [3], [day]])
    assert table(two, name="in.xlsx").refused("--sheet", "Soil, Fill")
    assert table(two, "--sheet", "fill", name="in.xlsx").refused("sheet Fill, row 3")
    assert table(
        workbook(tmp_path / "a.xlsx", S=[["C_s", "FI (%)"], [1, 0.6]]), name="in.xlsx"
    ).refused("could be either")
    assert table(b"PK\x03\x04 broken", name="in.xlsx").refused("damaged")


@pytest.mark.parametrize(
    ("value", "number_format", "shown", "expected"),
    [
        (0.012, "0.00%", "1.2%", 12_000),
        (1.2, '0.0"%"', "1.2%", 12_000),
        (5, '"<"0.0', "<5", 2.5),
        (5, r"[Red]\<\ General", "<5", 2.5),
        (1.234, '#,##0.0" µg/kg"_)', "1.234 µg/kg", 0.001234),
        (5, '[$-409]"ND<"0.0', "<5", 2.5),
        (5, r"0.0\ [$µg/kg]", "5 µg/kg", 0.005),
        (5, '"≤"0.0', "≤5", 2.5),
        (7, "000", "007", 7),
        (0.05, '[<0.1]"<0.1";0.00', 0.05, 0.05),
        (1.234, "0.0", 1.234, 1.234),
    ],
)
def test_a_format_that_changes_what_a_cell_says(
    table, tmp_path, value, number_format, shown, expected
):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Soil & fill")
    sheet["AA3"], sheet["AB3"], sheet["AB4"], sheet["AB5"] = "id", "C_s (mg/kg)", value, "0,5"
    sheet["AB4"].number_format = number_format
    book.save(tmp_path / "a.xlsx")
    content = (tmp_path / "a.xlsx").read_bytes()
    outcome = table(content, "--non-detect", "half", "--json", name="in.xlsx")
    assert soil(outcome) == close([expected, 0.5])
    assert outcome.json["rows"][0]["C_s (mg/kg)"] == shown


def test_solve_flags_rows_with_two_roots_or_none(run, write):
    outcome = run(
        "solve",
        "nepm.wind_function",
        "--for",
        "x",
        "--table",
        write("in.csv", "F_x\n0.028\n50\n"),
        "--json",
    )
    first, second = outcome.json["rows"]
    assert (
        outcome.code == 1
        and "several" in first["flag"]
        and first["x"] == close(0.028 / (0.18 * 12), 1e-3)
    )
    assert second["x"] is None and "no single solution" in second["flag"]


def test_groups_upstream_inputs_and_warnings_by_row(run, write):
    path = write("in.csv", "child.ED,adult.ED\n6,29\n6,90\n")
    rows = run(
        "calc",
        "nepm:13",
        "TR=1e-5",
        "TRV_i=0.0088",
        "alpha=0.1",
        "ET_i=20",
        "EF=365",
        "--table",
        path,
        "--json",
    ).json["rows"]
    assert rows[0]["HIL"] == close(1e-5 / (0.1 * 20 * 365 * 35 / 613200 * 0.0088))
    assert (rows[0]["flag"], "longer than" in rows[1]["flag"]) == ("", True)


def test_a_bad_row_in_a_later_batch_and_the_size_limit(table, monkeypatch):
    assert table("C_s\n" + "1\n" * 120_000 + "-1\n").refused("row 120002")
    monkeypatch.setattr(grid, "MAX_ROWS", 10)
    assert table("C_s\n" + "1\n" * 100).refused("more than the 10 rows")
