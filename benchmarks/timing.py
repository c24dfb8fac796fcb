"""Running a command as a user does, and a line of the report for it."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HEADING = f"{'input':26} {'scenario':20} {'run s':>7} {'verify s':>8} {'MB':>5}  outcome"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # never below what this script itself holds
    output: str


def command(*arguments: object, codes: tuple[int, ...] = (0,)) -> Run:
    start = time.perf_counter()
    line = [sys.executable, "-m", "exactmarket", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(line, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        run = Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output.read())
    if process.returncode not in codes:
        sys.exit(f"{' '.join(line)} exited {process.returncode}:\n{run.output}")
    return run


class Report:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.misses = 0
        print(HEADING)

    def require(self, met: bool, target: str) -> None:
        if not met:
            self.misses += 1
            print(f"MISSED: {target}")

    def measure(self, name: str, scenario: str, seconds: int, *arguments: object) -> str:
        """Time the command, which checks its answer, and then `verify`. Returns the summary."""
        proof = self.scratch / "proof.json"
        run, verify = command(*arguments, "-o", proof, codes=(0, 1)), command("verify", proof)
        lines = [line for line in run.output.splitlines() if not line.startswith(("note", "warn"))]
        outcome = next((line for line in lines if line.startswith("Route: ")), lines[0])
        print(
            f"{name:26} {scenario:20} {run.seconds:7.2f} {verify.seconds:8.2f} "
            f"{run.megabytes:5.0f}  {outcome.split(': ', 1)[1][:60]}",
            flush=True,
        )
        self.require(run.seconds < seconds and run.megabytes < 2048, f"{seconds} s and 2 GB")
        return run.output
