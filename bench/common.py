"""What every benchmark needs: the binary, timed runs of it, and tables."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# Done, proved infeasible, and out of time: each comes with an answer.
ANSWERED = (0, 3, 4)


@dataclass(frozen=True)
class Finished:
    """One whole process, from its start to its exit."""

    output: str
    seconds: float
    megabytes: float

    def json(self) -> Any:
        return json.loads(self.output)


def run(command: Sequence[str | Path]) -> Finished:
    """Runs a command, and ends the benchmark if it fails."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in ANSWERED:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read().decode()}")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Finished(output.read().decode(), seconds, peak_bytes / 1e6)


def median_run(command: Sequence[str | Path], repeats: int) -> Finished:
    """The run of median time. One that takes over two seconds is not repeated."""
    runs = [run(command)]
    while len(runs) < repeats and runs[0].seconds < 2:
        runs.append(run(command))
    return sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line with the option that all benchmarks share."""
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--croquis", type=Path, help="the binary (default: build it for release)")
    return result


def binary(given: Path | None) -> Path:
    """The binary that was asked for, or a fresh release build."""
    if given:
        if not given.is_file():
            sys.exit(f"{given}: no such file")
        return given.resolve()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "croquis"


def geometric_mean(values: Iterable[float]) -> float:
    return statistics.geometric_mean(max(value, 1e-6) for value in values)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose columns line up."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
