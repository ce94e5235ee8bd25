"""The commands of LaTeX's siunitx, as plain numbers and units."""

import re

_PREFIXES = {"nano": "n", "micro": "u", "milli": "m", "centi": "c", "deci": "d", "kilo": "k"}
_UNITS = {"gram": "g", "kilogram": "kg", "meter": "m", "metre": "m", "liter": "L", "litre": "L"}
_UNITS |= {
    "second": "s",
    "minute": "min",
    "hour": "hr",
    "day": "day",
    "year": "year",
    "mole": "mol",
}
_POWERS = {"square": "^2", "squared": "^2", "cubic": "^3", "cubed": "^3", "": ""}
_FACTOR = re.compile(
    rf"\s*(\\per\s*)?(?:\\(square|cubic)\s*)?(?:\\({'|'.join(_PREFIXES)})\s*)?"
    rf"\\({'|'.join(_UNITS)})\b(?:\s*\\(squared|cubed))?"
)


def without_siunitx(text: str) -> str:
    text = re.sub(
        r"\\(?:SI|qty)\{([^{}]*)\}|\\num\{([^{}]*)\}",
        lambda found: rf"{found[1]}\,\si" if found[1] else found[2],
        text,
    )
    return re.sub(r"\\(?:si|unit)\{([^{}]{0,200})\}", lambda f: rf"\text{{{_unit(f[1])}}}", text)


def _unit(written: str) -> str:
    """A unit in commands, spelt out. One that is not all commands stays as it is."""
    if not written or _FACTOR.sub("", written).strip():
        return written
    above, below = list[str](), list[str]()
    for per, before, prefix, unit, after in _FACTOR.findall(written):
        factor = _PREFIXES.get(prefix, "") + _UNITS[unit] + _POWERS[before or after]
        (below if per else above).append(factor)
    return "/".join([" ".join(above) or "1", *below])
