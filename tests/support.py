"""What several test modules need."""

import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"
SOURCES = ROOT.parent / "shared" / "sources"
CATALOGUE = json.loads((ROOT / "tests" / "data" / "catalogue.json").read_text(encoding="utf-8"))

CHILD = {"IR_s": 100, "EF": 350, "ED": 6, "BW": 15, "AT": 2190}
CHILD_WORDS = [f"{name}={value}" for name, value in CHILD.items()]
#: The intake of that child for each mg/kg in soil.
PER_MG_KG = 100e-6 * 350 * 6 / (15 * 2190)


def program(*names):
    """The path of a program. A user who lacks it skips the test; CI may not."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


def close(expected, rel=1e-12):
    """pytest.approx, without the absolute tolerance that would pass any small dose."""
    return pytest.approx(expected, rel=rel, abs=0, nan_ok=True)


def nested(labelled):
    """Values by label (child.BW), as a calculator's keyword arguments."""
    given = {}
    for label, value in labelled.items():
        group, _, name = label.rpartition(".")
        (given.setdefault("groups", {}).setdefault(group, {}) if group else given)[name] = value
    return given


def labelled(inputs):
    flat = {name: value for name, value in inputs.items() if name != "groups"}
    for group, own in inputs.get("groups", {}).items():
        flat |= {f"{group}.{name}": value for name, value in own.items()}
    return flat
