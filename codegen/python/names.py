"""Names for variables in generated code."""

import keyword
import re
from collections.abc import Iterable

from dosebook.equations import Variable

# What generated code itself uses. A user's variable of such a name gets a trailing underscore.
_RESERVED = frozenset(
    re.findall(
        r"\w+",
        "exp ln log10 sqrt pi where sum groups group root own others other branches result general "
        "math type len float int dict list FAILURES Declined Value "
        "Groups Result Root Caution Callable Any "
        "calculator inverse forward scalar variables Calculator Variable annotations inf",
    )
)


def python_name(name: str) -> str:
    """The name as Python code has it: ``lambda`` becomes ``lambda_``."""
    stem = name.rstrip("_")
    return f"{name}_" if keyword.iskeyword(stem) or stem in _RESERVED else name


def distinct_name(variable: Variable, taken: Iterable[str]) -> str:
    """The variable's name or, if that is taken, the name with its unit or a number after it."""
    used, name = set(taken), python_name(variable.name)
    unit = re.sub(r"[^A-Za-z0-9]+", "_", variable.unit.replace("/", " per ")).strip("_")
    options = [name] if unit in ("", "1") else [name, f"{name}_{unit.removeprefix('1_')}"]
    numbered = (f"{name}_{count}" for count in range(2, len(used) + 3))
    return next(option for option in (*options, *numbered) if option not in used)
