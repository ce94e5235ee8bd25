"""``check``."""

from collections.abc import Sequence
from pathlib import Path

from ..equations import check
from .output import emit, heading, say
from .request import load_registry


def run_check(documents: Sequence[Path] | None, as_json: bool) -> int:
    results = [check(equation) for equation in load_registry(documents).values()]
    failed = [result for result in results if not result.passed]
    recorded = [result for result in results if result.recorded]
    proved = [result.equation.id for result in results if result.proved]
    if as_json:
        emit(
            {
                "checked": len(results),
                "faults": [
                    {"equation": r.equation.id, "message": text}
                    for r in failed
                    for text in r.faults
                ],
                "recorded": [
                    {"equation": r.equation.id, **vars(fault)}
                    for r in recorded
                    for fault in r.recorded
                ],
                "proved": proved,
            }
        )
        return int(bool(failed))
    for title, group in (
        ("Faults", failed),
        ("Printed forms that fail; each is a recorded finding whose correction passes", recorded),
    ):
        if group:
            heading(title)
        for result in group:
            cites = ", ".join(cite.key for cite in result.equation.cites)
            say(f"{result.equation.id} ({cites})", 2, "red" if group is failed else "")
            for fault in result.faults if group is failed else result.recorded:
                say(str(fault), 4)
    say()
    say(
        (
            f"{len(results)} equations checked for dimension and scale, "
            f"{len(proved)} derivations proved, "
        )
        + (f"{len(failed)} with faults." if failed else "no faults."),
        style="red" if failed else "green",
    )
    return int(bool(failed))
