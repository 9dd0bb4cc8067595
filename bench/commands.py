"""Times everyday commands on the bundled knowledge base, and how soon a large solve obeys Ctrl-C."""

import signal
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from bench import cases, common, generate

COMMANDS = (
    "solve office-outfit --variants 3",
    "solve paper-dress --variants 3 --distance 4",
    "report office-outfit --variants 3 -o report.pdf",
    "series day-dress --models 5 --distance 3 --colourways 3",
    "colourways office-suit",
    "check",
)
REPEATS = 5
# Seconds into the search. The first ones fall into presolve and the root relaxation.
MOMENTS = (0, 0.03, 0.1, 0.3, 1, 2)


def seconds_to_stop(command: list[str | Path], moment: float) -> tuple[float, float]:
    """From an interrupt to the end of the search, and to the end of the process."""
    with subprocess.Popen(
        [*command, "-v"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        log: Iterable[bytes] = process.stderr or []
        next(line for line in log if b"solving" in line)
        time.sleep(moment)
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
        next(line for line in log if b"solved" in line)
        returned = time.perf_counter() - start
        process.wait()
        return returned, time.perf_counter() - start


def main() -> None:
    croquis = common.binary(common.parser(__doc__).parse_args().croquis)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def milliseconds(line: str) -> float:
            words = [scratch / word if word.endswith(".pdf") else word for word in line.split()]
            command = [croquis, *words, "--store", scratch / "store"]
            return 1000 * common.median_run(command, REPEATS).seconds

        rows = [(f"`{line}`", f"{milliseconds(line):.0f}") for line in COMMANDS]
        each = [milliseconds(f"solve {case.brief} --variants 3") for case in cases.bundled()]
        spread = f"mean {common.geometric_mean(each):.0f}, worst {max(each):.0f}"
        rows.append((f"`solve BRIEF --variants 3`, {len(each)} briefs", spread))
        large = cases.Case("large", generate.write(scratch, "logic", 15000, 0), "main")
        stops = [seconds_to_stop(large.solve(croquis, 60), moment) for moment in MOMENTS]
        for what, seconds in zip(("the answer", "exit"), zip(*stops, strict=True), strict=True):
            rows.append(
                (f"Ctrl-C to {what}, 15,000 components", f"worst {1000 * max(seconds):.0f}")
            )
    print(common.table(["command", "ms"], rows))


if __name__ == "__main__":
    main()
