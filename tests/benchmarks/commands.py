"""Prints the wall time and peak memory of whole commands. Needs Linux, for its unit of memory."""

import os
import random
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

INTAKE = "intake.soil_ingestion IR_s=100 EF=350 ED=6 AT=2190"
COMMANDS = {
    "`--help`": "--help",
    "`calc`, one value": f"calc {INTAKE} BW=15 C_s=20",
    "`audit` of the five source documents": "audit",
    "`audit` of 1,000 checks": "audit 1000.toml",
    "`audit` of 10,000 checks": "audit 10000.toml",
    "`calc --table`, 100,000 rows, CSV to CSV": (
        f"calc {INTAKE} BW=15 --table 100000.csv --out a.csv"
    ),
    "`calc --table`, 1,000,000 rows, CSV to CSV": (
        f"calc {INTAKE} BW=15 --table 1000000.csv --out b.csv"
    ),
    "`calc --table`, 1,000,000 rows, CSV to Excel": (
        f"calc {INTAKE} BW=15 --table 1000000.csv --out c.xlsx"
    ),
    "`simulate`, 1e7 draws of two inputs": (
        f"simulate {INTAKE} 'C_s=lognormal(40, 2)' 'BW=normal(15, 2)' --draws 10000000 --seed 1"
    ),
    "`docs --format all`": "docs --format all --out reference",
    "`generate --check`": "generate --check",
}
CHECK = """
[[checks]]
equation = "intake.soil_ingestion"
inputs = {{ C_s = {soil}, IR_s = 100, EF = 350, ED = 6, BW = 15, AT = 2190 }}
printed = "{printed:.3e}"
"""


def write_inputs(folder):
    """One check in ten is wrong, and one sample in ten is a non-detect."""
    chance = random.Random(0)
    for count in (1000, 10_000):
        checks = (
            CHECK.format(soil=soil, printed=soil * 6.3927e-6 * (1 if soil % 10 else 1.3))
            for soil in range(1, count + 1)
        )
        (folder / f"{count}.toml").write_text('format = 1\nname = "site"\n' + "".join(checks))
    for count in (100_000, 1_000_000):
        with (folder / f"{count}.csv").open("w") as table:
            table.write("id,depth,C_s (mg/kg),note\n")
            for row in range(count):
                value = f"{chance.lognormvariate(3, 1):.2f}" if row % 10 else "<0.5"
                table.write(f"{row:07},0.5,{value},fill\n")


def measure(arguments, folder):
    command = [Path(sys.executable).with_name("dosebook"), *shlex.split(arguments)]
    start = time.perf_counter()
    with (folder / "output.txt").open("w+") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):  # 1 is a finding, not a failure
            output.seek(0)
            sys.exit(f"dosebook {arguments} failed:\n{output.read()}")
    return time.perf_counter() - start, usage.ru_maxrss / 1000


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        write_inputs(Path(name))
        print("| Command | Seconds | Peak MB |\n|---|---|---|")
        for label, arguments in COMMANDS.items():
            seconds, megabytes = measure(arguments, Path(name))
            print(f"| {label} | {seconds:.1f} | {megabytes:.0f} |", flush=True)
