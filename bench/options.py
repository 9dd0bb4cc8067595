"""Times `croquis options` beside a loop of CP-SAT calls, and on a brief that is being pinned."""

import random
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench import cases, common, cp_sat, generate, linear
from bench.cases import Case
from bench.common import Command, Row, milliseconds
from bench.linear import Program

COMPONENTS = 150
REPEATS = 5
PINNED_BRIEF = "office-suit"
SESSIONS = 5
CHANGES_PER_SESSION = 20
# The rest of the changes are bans.
PIN_SHARE = 0.75


@dataclass
class Options:
    """The components that every variant has and that none has, and how long it took to know."""

    forced: set[str]
    excluded: set[str]
    seconds: float


@dataclass(frozen=True)
class Comparison:
    problem: str
    our_seconds: float
    their_seconds: float

    @property
    def ratio(self) -> float:
        return self.our_seconds / self.their_seconds

    def row(self) -> Row:
        times = [milliseconds(self.our_seconds), milliseconds(self.their_seconds)]
        return [self.problem, *times, f"{self.ratio:.3f}"]


def is_component(name: str) -> bool:
    """Whether an exported variable is a component, and not an auxiliary or a broken rule."""
    return name.count(".") == 2 and not name.startswith("broken.")


def cp_sat_options(program: Program) -> Options:
    """Asks for a variant with and without each component, unless an earlier one has shown it."""
    model = cp_sat.new_model()
    variables = cp_sat.add_copy(model, program).variables
    components = {
        name: variables[linear.index_of(number)]
        for number, name in program.names.items()
        if is_component(name)
    }

    # Each component counts as both forced and excluded until a variant shows otherwise.
    options = Options(forced=set(components), excluded=set(components), seconds=0.0)
    for name, variable in components.items():
        for value, unrefuted in ((1, options.excluded), (0, options.forced)):
            if name not in unrefuted:
                continue

            question = model.clone()
            question.add(question.get_bool_var_from_proto_index(variable.index) == value)
            outcome = cp_sat.solve(question)
            options.seconds += outcome.seconds

            if outcome.has_solution:
                is_true = outcome.solver.boolean_value
                chosen = {other for other in components if is_true(components[other])}
                options.forced.intersection_update(chosen)
                options.excluded.difference_update(chosen)
    return options


def compare(croquis: Path, case: Case, scratch: Path) -> Comparison:
    """Times our whole process and CP-SAT's solve calls. Their answers must agree."""
    ours = common.median_run([croquis, "options", *case.arguments, "--json"], REPEATS)
    theirs = cp_sat_options(linear.read(case.solver_file(croquis, scratch)))

    answer = ours.json()
    has_variant = not answer.get("conflict")
    agrees = (
        set(answer["forced"]) == theirs.forced
        and set(answer["excluded"]) == theirs.excluded
        and not answer["undecided"]
    )
    if has_variant and not agrees:
        sys.exit(f"{case.name}: CP-SAT gives other options")
    return Comparison(case.name, ours.seconds, theirs.seconds)


def time_session(croquis: Path, seed: int) -> list[float]:
    """The seconds that the options take, by the log, as random pins and bans pile up.

    Each change starts a new process, so unlike the workspace it has no earlier witnesses.
    """
    chance = random.Random(seed)
    command: Command = [croquis, "options", PINNED_BRIEF, "--kb", common.BUNDLED_KB, "--json"]
    times = []
    for _ in range(CHANGES_PER_SESSION):
        log = subprocess.run([*command, "-v"], capture_output=True, text=True, check=True).stderr
        times += [int(logged) / 1e6 for logged in re.findall(r"microseconds=(\d+)", log)]

        component = chance.choice(common.run(command).json()["open"])
        flag = "--pin" if chance.random() < PIN_SHARE else "--ban"
        command += [flag, component]
    return times


def print_comparisons(croquis: Path, folder: Path | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if folder is None:
            generate.write_several(scratch, ("tight", "loose", "logic"), COMPONENTS, range(2))
        found = cases.found_at(folder or scratch, COMPONENTS)
        comparisons = [compare(croquis, case, scratch) for case in found if case.brief]

    header = ["problem", "Croquis, ms", "CP-SAT loop, ms", "ratio"]
    mean_ratio = common.geometric_mean(comparison.ratio for comparison in comparisons)
    print(common.table(header, [comparison.row() for comparison in comparisons]))
    print(f"\nGeometric mean of the ratios: {mean_ratio:.3f}")


def print_sessions(croquis: Path) -> None:
    times = [seconds for seed in range(SESSIONS) for seconds in time_session(croquis, seed)]
    median = milliseconds(statistics.median(times))
    percentile = milliseconds(statistics.quantiles(times, n=20)[-1])
    print(
        f"{PINNED_BRIEF}, {len(times)} pins and bans: "
        f"median {median} ms, 95th percentile {percentile} ms"
    )


def main() -> None:
    parser = common.argument_parser("bench.options", __doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="knowledge bases (default: generated)")
    args = parser.parse_args()
    croquis = common.find_binary(args.croquis)

    print_comparisons(croquis, args.folder)
    print_sessions(croquis)


if __name__ == "__main__":
    main()
