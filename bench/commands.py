"""Times everyday commands on the bundled knowledge base, and how soon a large solve obeys Ctrl-C."""

import signal
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bench import cases, common, generate
from bench.common import Command, Row, milliseconds

COMMANDS = (
    "solve office-outfit --variants 3",
    "solve paper-dress --variants 3 --distance 4",
    "report office-outfit --variants 3 -o report.pdf",
    "series day-dress --models 5 --distance 3 --colourways 3",
    "colourways office-suit",
    "check",
)
REPEATS = 5
# When to interrupt, in seconds from the start of the search. The first few fall into presolve and
# the root relaxation.
INTERRUPT_DELAYS = (0, 0.03, 0.1, 0.3, 1, 2)
INTERRUPTED_COMPONENTS = 15000


@dataclass(frozen=True)
class StopTimes:
    """The seconds from an interrupt to the end of the search, and to the end of the process."""

    to_answer: float
    to_exit: float


def median_seconds(croquis: Path, line: str, scratch: Path) -> float:
    """Times one command line. Its store, and any PDF that it writes, are in `scratch`."""
    words = [scratch / word if word.endswith(".pdf") else word for word in line.split()]
    return common.median_run([croquis, *words, "--store", scratch / "store"], REPEATS).seconds


def everyday_rows(croquis: Path, scratch: Path) -> list[Row]:
    rows = []
    for line in COMMANDS:
        rows.append([f"`{line}`", milliseconds(median_seconds(croquis, line, scratch))])

    lines = [f"solve {case.brief} --variants 3" for case in cases.bundled()]
    times = [median_seconds(croquis, line, scratch) for line in lines]
    spread = f"mean {milliseconds(common.geometric_mean(times))}, worst {milliseconds(max(times))}"
    rows.append([f"`solve BRIEF --variants 3`, {len(times)} briefs", spread])
    return rows


def wait_for(log: Iterable[bytes], word: bytes) -> None:
    """Reads `log` up to the first line that has `word`."""
    next(line for line in log if word in line)


def interrupt(command: Command, delay: float) -> StopTimes:
    """Starts a solve, and interrupts it `delay` seconds after its search has begun."""
    verbose = [*command, "-v"]
    with subprocess.Popen(verbose, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        log: Iterable[bytes] = process.stderr or []
        wait_for(log, b"solving")
        time.sleep(delay)

        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
        wait_for(log, b"solved")
        to_answer = time.perf_counter() - start
        process.wait()
        return StopTimes(to_answer, to_exit=time.perf_counter() - start)


def interrupt_rows(croquis: Path, scratch: Path) -> list[Row]:
    path = generate.write(scratch, "logic", INTERRUPTED_COMPONENTS, seed=0)
    command = cases.Case(path.name, path, generate.BRIEF).solve_command(croquis, time_limit=60)
    stops = [interrupt(command, delay) for delay in INTERRUPT_DELAYS]

    size = f"{INTERRUPTED_COMPONENTS:,} components"
    to_answer = max(stop.to_answer for stop in stops)
    to_exit = max(stop.to_exit for stop in stops)
    return [
        [f"Ctrl-C to the answer, {size}", f"worst {milliseconds(to_answer)}"],
        [f"Ctrl-C to exit, {size}", f"worst {milliseconds(to_exit)}"],
    ]


def main() -> None:
    args = common.argument_parser("bench.commands", __doc__).parse_args()
    croquis = common.find_binary(args.croquis)

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rows = everyday_rows(croquis, scratch) + interrupt_rows(croquis, scratch)
    print(common.table(["command", "ms"], rows))


if __name__ == "__main__":
    main()
