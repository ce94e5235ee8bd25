"""The manual's examples run. Under a `$` line, each line shown must be in that command's output."""

import doctest
import math
import re
import runpy
import shlex
import shutil

import pytest

from support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def having(text):
    found = [page for page in PAGES if text in page.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@having("```console")
def test_commands(page, run, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    session = "".join(
        re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    )
    for example in re.split(r"^\$ dosebook ", session, flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        outcome = run(*shlex.split(command))
        printed = [line.split() for line in outcome.out.replace("\\", "/").splitlines()]
        assert [line for line in shown if line.split() not in printed] == [], outcome
        reports_a_fault = any(
            word in example for word in ("differs", "No solution", "published level is")
        )
        assert outcome.code == reports_a_fault, outcome


@having(">>> ")
def test_python(page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


@having("](")
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_page_of_findings_is_fresh():
    script = runpy.run_path(str(ROOT / "docs" / "write_findings.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run `make generate`"


def test_the_hazard_map(capsys):
    runpy.run_path(str(EXAMPLES / "hazard_map.py"))
    highest, area = map(float, re.findall(r": ([\d.]+)", capsys.readouterr().out))
    # The quotient is 1 at 48 mg/kg, on a circle about the hot spot.
    assert (highest, area) == (2, pytest.approx(math.pi * 800 * math.log(94 / 46), abs=2))
