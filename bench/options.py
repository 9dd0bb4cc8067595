"""Times `croquis options` beside a loop of CP-SAT calls, and on a brief that is being pinned."""

import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench import generate
from bench.cases import Case, found_at
from bench.common import ROOT, binary, geometric_mean, median_run, parser, run, table
from bench.linear import Program, read
from bench.peers import WORKERS, cp_sat_model

OUTFIT = "office-suit"
SITTINGS = 5
KEYS = 20


def is_component(name: str) -> bool:
    """Whether an exported variable is a component, and not a helper or a broken rule."""
    return name.count(".") == 2 and not name.startswith("broken.")


def cp_sat_options(program: Program) -> tuple[set[str], set[str], float]:
    """The forced and the excluded components, and the seconds in CP-SAT's solve calls.

    It asks for a variant with and without each component, unless an earlier one has shown it.
    """
    from ortools.sat.python import cp_model

    model, variables = cp_sat_model(program)
    model.clear_objective()
    named = {name: variables[n - 1] for n, name in program.names.items() if is_component(name)}
    forced, excluded, seconds = set(named), set(named), 0.0
    for name, variable in named.items():
        for value, suspects in ((1, excluded), (0, forced)):
            if name not in suspects:
                continue
            question, solver = model.clone(), cp_model.CpSolver()
            question.add(question.get_bool_var_from_proto_index(variable.index) == value)
            solver.parameters.num_workers = WORKERS
            start = time.perf_counter()
            status = solver.solve(question)
            seconds += time.perf_counter() - start
            if status != cp_model.INFEASIBLE:
                chosen = {other for other, each in named.items() if solver.boolean_value(each)}
                forced &= chosen
                excluded -= chosen
    return forced, excluded, seconds


def compare(croquis: Path, case: Case, scratch: Path) -> tuple[float, float]:
    """The seconds of our whole process and of the peer, whose answers must agree."""
    brief, model = case.brief or "", scratch / "model.opb"
    ours = median_run([croquis, "options", brief, "--kb", case.path, "--json"], 5)
    run([croquis, "export", "--brief", brief, "--kb", case.path, "-o", model])
    forced, excluded, seconds = cp_sat_options(read(model))
    answer = ours.json()
    if not answer.get("conflict") and (forced, excluded, []) != (
        set(answer["forced"]),
        set(answer["excluded"]),
        answer["undecided"],
    ):
        sys.exit(f"{case.name}: CP-SAT gives other options")
    return ours.seconds, seconds


def pinning(croquis: Path, seed: int) -> list[float]:
    """The milliseconds to exact options after each of a run of random pins and bans.

    Each is a new process, so unlike the workspace it has no earlier witnesses.
    """
    choices, times = random.Random(seed), []
    command: list[str | Path] = [croquis, "options", OUTFIT, "--kb", ROOT / "kb", "--json"]
    for _ in range(KEYS):
        log = subprocess.run([*command, "-v"], capture_output=True, text=True, check=True).stderr
        times += [int(found) / 1000 for found in re.findall(r"microseconds=(\d+)", log)]
        name = choices.choice(run(command).json()["open"])
        command += ["--pin" if choices.random() < 0.75 else "--ban", name]
    return times


def main() -> None:
    command_line = parser(__doc__)
    command_line.add_argument(
        "folder", type=Path, nargs="?", help="knowledge bases (default: generated ones)"
    )
    args = command_line.parse_args()
    croquis = binary(args.croquis)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for family in ("tight", "loose", "logic"):
            for seed in range(2):
                generate.write(scratch, family, 150, seed)
        cases = [case for case in found_at(args.folder or scratch, 150) if case.brief]
        results = [(case.name, *compare(croquis, case, scratch)) for case in cases]
    rows = [(case, f"{a * 1000:.0f}", f"{b * 1000:.0f}", f"{a / b:.3f}") for case, a, b in results]
    print(table(["problem", "Croquis, ms", "CP-SAT loop, ms", "ratio"], rows))
    print(f"\nGeometric mean of the ratios: {geometric_mean(a / b for _, a, b in results):.3f}")
    times = [each for seed in range(SITTINGS) for each in pinning(croquis, seed)]
    print(
        f"{OUTFIT}, {len(times)} pins and bans: median {statistics.median(times):.0f} ms, "
        f"95th percentile {statistics.quantiles(times, n=20)[-1]:.0f} ms"
    )


if __name__ == "__main__":
    main()
