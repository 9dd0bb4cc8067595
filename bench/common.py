"""What every benchmark needs: the binary, timed runs of it, and tables."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeVar, TypeVarTuple

ROOT = Path(__file__).resolve().parent.parent
BUNDLED_KB = ROOT / "kb"
# The exit statuses that come with an answer: done, proved infeasible, and out of time.
ANSWERED = (0, 3, 4)
# A run that takes this long is not repeated, since noise is a small part of it.
MAX_REPEATED_SECONDS = 2

Command = list[str | Path]
Row = list[str]


class Timed(Protocol):
    @property
    def seconds(self) -> float: ...


AnyTimed = TypeVar("AnyTimed", bound=Timed)
Returned = TypeVar("Returned")
Arguments = TypeVarTuple("Arguments")


@dataclass(frozen=True)
class Run:
    """One whole process, from its start to its exit."""

    output: str
    seconds: float
    peak_megabytes: float

    def json(self) -> Any:
        return json.loads(self.output)


def run(command: Command, statuses: Sequence[int] = ANSWERED) -> Run:
    """Runs a command, and ends the benchmark unless it exits with one of `statuses`."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        # Unlike `Popen.wait`, `wait4` gives the peak memory of this one child.
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)

        if process.returncode not in statuses:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read().decode()}")

        # macOS counts memory in bytes, and Linux in kibibytes.
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        output.seek(0)
        return Run(output.read().decode(), seconds, peak_bytes / 1e6)


def median_of(measure: Callable[[], AnyTimed], repeats: int) -> AnyTimed:
    """Calls `measure` up to `repeats` times, and gives the result of median time."""
    results = [measure()]
    if results[0].seconds < MAX_REPEATED_SECONDS:
        results += [measure() for _ in range(repeats - 1)]
    results.sort(key=lambda result: result.seconds)
    return results[len(results) // 2]


def median_run(command: Command, repeats: int) -> Run:
    return median_of(lambda: run(command), repeats)


def in_another_process(
    function: Callable[[*Arguments], Returned], *arguments: *Arguments
) -> Returned:
    """Calls a function that needs much memory, without making this process larger.

    The peak memory of a child includes that of the process which started it.
    """
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def argument_parser(module: str, description: str | None) -> argparse.ArgumentParser:
    """A command line with the option that all benchmarks share."""
    parser = argparse.ArgumentParser(prog=f"python3 -m {module}", description=description)
    parser.add_argument("--croquis", type=Path, help="the binary (default: build it for release)")
    return parser


def find_binary(given: Path | None) -> Path:
    """The binary that was asked for, or a fresh release build."""
    if given is None:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
        return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "croquis"

    if not given.is_file():
        sys.exit(f"{given}: no such file")
    return given.resolve()


def geometric_mean(values: Iterable[float]) -> float:
    """The geometric mean, in which a time too short to measure counts as a microsecond."""
    return statistics.geometric_mean(max(value, 1e-6) for value in values)


def milliseconds(seconds: float, places: int = 0) -> str:
    return f"{seconds * 1000:,.{places}f}"


def table(header: Row, rows: Iterable[Row]) -> str:
    """A Markdown table whose columns line up."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
