"""Times the calculators against their peers, and prints the tables of docs/performance.md.

Run it as `make benchmark`, on an idle machine. Give row counts as arguments to run only those.
"""

import math
import os
import statistics
import subprocess
import sys
import time
import timeit
import tracemalloc
import warnings

import numpy as np

from dosebook.generated._runtime import kernels

from workloads import THREE_ARRAYS, Workload, memory_limit

ROUNDS = {1_000: 201, 2_000_000: 15, 20_000_000: 3}
PEERS = ("lambdify", "numexpr", "numba", "jax")


def interleaved(contenders, rounds, pause):
    """Each contender's median time in seconds. They take turns, in an order that rotates."""
    times = {name: [] for name in contenders}
    order = list(contenders)
    for turn in range(rounds):
        for name in order[turn % len(order) :] + order[: turn % len(order)]:
            time.sleep(pause)  # lets the last one's worker threads stop spinning
            start = time.perf_counter()
            contenders[name]()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(found) for name, found in times.items()}


def without_compiler(call):
    def run():
        found, kernels._has_compiler = kernels._has_compiler, lambda: False
        try:
            return call()
        finally:
            kernels._has_compiler = found

    return run


def array_times(workload, peers, rows, everything):
    inputs = workload.inputs(rows, everything)
    given, values = workload.keywords(inputs), list(inputs.values())
    arrays = [value for value in values if np.ndim(value)]
    contenders = {"fast": lambda: workload.ours(**given)}
    contenders["numpy"] = without_compiler(contenders["fast"])
    contenders |= {name: lambda peer=peer: peer(*values) for name, peer in peers.items()}
    expected = contenders["lambdify"]()
    for name, call in contenders.items():  # this warms each one up, too
        np.testing.assert_allclose(call(), expected, rtol=1e-11, err_msg=name)
    del expected
    limit = memory_limit(len(arrays))
    limit(*arrays)
    contenders["limit"] = lambda: limit(*arrays)
    times = interleaved(contenders, ROUNDS.get(rows, 9), 0.03 if rows > 100_000 else 0)
    return times, max(extra_memory(contenders[name], rows) for name in ("fast", "numpy"))


def extra_memory(call, rows):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - 8 * rows) / 1e6


def show(header, rows):
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print(
            "| "
            + " | ".join(
                f"{cell:.3g}"
                if isinstance(cell, float) and cell < 1000
                else f"{cell:.0f}"
                if isinstance(cell, float)
                else cell
                for cell in row
            )
            + " |",
            flush=True,
        )


def array_table(workloads, peers, rows):
    table, ratios, alone, memory = [], [], [], 0
    for workload in workloads:
        for everything in (True, False):
            times, used = array_times(workload, peers[workload.id], rows, everything)
            ratios.append(min(times[name] for name in PEERS) / times["fast"])
            alone.append(times["lambdify"] / times["numpy"])
            memory = max(memory, used)
            shown = [1e3 * times[name] for name in ("fast", "numpy", *PEERS, "limit")]
            table.append(
                [
                    workload.id,
                    "all" if everything else "3",
                    *shown,
                    ratios[-1],
                    times["fast"] / times["limit"],
                ]
            )
    print(f"\n{rows:,} rows, in ms:")
    show(
        [
            "Workload",
            "Arrays",
            "fast",
            "NumPy alone",
            *PEERS,
            "limit",
            "Best peer / fast",
            "fast / limit",
        ],
        table,
    )
    print(
        f"\nBest peer / fast: geometric mean {statistics.geometric_mean(ratios):.2f}, "
        f"least {min(ratios):.2f}. "
        f"lambdify / NumPy alone: {statistics.geometric_mean(alone):.2f}. "
        f"Most extra memory: {memory:.1f} MB."
    )


def scalar_table(workloads):
    """Calls are written out as a program would have them: ours by keyword, lambdify's both ways."""
    table = []
    for workload in workloads:
        inputs = workload.inputs(1, True)
        given = workload.keywords(inputs)
        scope = {"ours": workload.ours, "peer": workload.on_math(), "groups": given.get("groups")}
        assert math.isclose(workload.ours(**given), scope["peer"](*inputs.values()), rel_tol=1e-12)
        written = given | ({"groups": "groups"} if "groups" in given else {})
        named = zip(workload.names, inputs.values(), strict=True)
        calls = [
            f"ours({', '.join(f'{name}={value}' for name, value in written.items())})",
            f"peer({', '.join(f'{name}={value}' for name, value in named)})",
            f"peer({', '.join(map(str, inputs.values()))})",
        ]
        rounds = [
            [timeit.timeit(call, globals=scope, number=20_000) / 20_000 for call in calls]
            for _ in range(15)
        ]
        ours, by_name, by_place = (
            1e6 * statistics.median(column) for column in zip(*rounds, strict=True)
        )
        table.append([workload.id, ours, by_name, by_place, ours / by_name, ours / by_place])
    print("\nOne scalar call, in µs:")
    show(
        [
            "Workload",
            "dosebook",
            "lambdify, by keyword",
            "lambdify, by position",
            "Ratio, keyword",
            "Ratio, position",
        ],
        table,
    )


def import_times():
    def importing(module):
        command = [sys.executable, "-c", f"import {module}"]
        return lambda: subprocess.run(command, check=True, env=environment)

    # With bytecode cached, as it is after pip has installed a package.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    times = interleaved(
        {name: importing(name) for name in ("numpy", "dosebook.generated.nepm")}, 15, 0
    )
    print(
        "\nStarting Python and importing, in ms:",
        ", ".join(f"{name} {1e3 * took:.0f}" for name, took in times.items()),
    )


def main():
    warnings.simplefilter("ignore")
    sizes = [int(float(word)) for word in sys.argv[1:]] or [1, *ROUNDS]
    workloads = [Workload(name) for name in THREE_ARRAYS]
    if 1 in sizes:
        scalar_table(workloads)
        import_times()
    peers = {workload.id: workload.peers() for workload in workloads} if max(sizes) > 1 else {}
    for rows in (size for size in sizes if size > 1):
        array_table(workloads, peers, rows)


if __name__ == "__main__":
    main()
