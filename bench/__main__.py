"""Times Croquis beside OR-Tools CP-SAT and HiGHS: our whole process against their solve call.

With no path it takes the bundled briefs and thirty generated problems. It exits with 1 if two
solvers contradict each other.
"""

import argparse
import itertools
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench import cases, common, generate
from bench.cases import Case
from bench.common import Row, geometric_mean, milliseconds
from bench.peers import PEERS, Answer

CROQUIS = "Croquis"


@dataclass(frozen=True)
class Result:
    """How each solver did on one problem."""

    case: Case
    answers: dict[str, Answer]
    peak_megabytes: dict[str, float]

    def least_penalty(self) -> float | None:
        penalties = [answer.penalty for answer in self.answers.values()]
        return min((penalty for penalty in penalties if penalty is not None), default=None)

    def is_consistent(self) -> bool:
        """Whether no solver did better than what another proved to be the best."""
        least = self.least_penalty()
        return all(answer.penalty == least for answer in self.answers.values() if answer.is_proved)

    def excess(self) -> float:
        """The share by which our penalty exceeds the least that any solver found."""
        ours = self.answers[CROQUIS].penalty
        least = self.least_penalty()
        if ours == least:
            return 0
        if ours is None or not least:
            return math.inf
        return (ours - least) / abs(least)


def measure(case: Case, croquis: Path, args: argparse.Namespace, scratch: Path) -> Result:
    command = [*case.solve_command(croquis, args.seconds), "--engine", args.engine]
    ours = common.median_run(command, args.repeats)
    answer = ours.json()
    answers = {CROQUIS: Answer(answer["status"], answer.get("penalty"), ours.seconds)}
    peak_megabytes = {CROQUIS: ours.peak_megabytes}

    if args.peers:
        model = case.solver_file(croquis, scratch)
        for peer in args.peers:
            arguments = [peer, model, str(args.seconds), str(args.repeats)]
            theirs = common.run([sys.executable, "-m", "bench.peers", *arguments])
            answers[peer] = Answer(**theirs.json())
            peak_megabytes[peer] = theirs.peak_megabytes

    return Result(case, answers, peak_megabytes)


def progress_line(result: Result) -> str:
    answers = ", ".join(
        f"{solver} {answer.penalty} {answer.status} {milliseconds(answer.seconds, 1)} ms"
        for solver, answer in result.answers.items()
    )
    warning = "" if result.is_consistent() else "  CONTRADICTION"
    return f"{result.case.name}: {answers}{warning}"


def summary_row(category: str, solver: str, results: list[Result]) -> Row:
    """How one solver did on the problems of one category."""
    answers = [result.answers[solver] for result in results]
    proved = sum(answer.is_proved for answer in answers)
    mean = geometric_mean(answer.seconds for answer in answers)
    worst = max(answer.seconds for answer in answers)
    our_mean = geometric_mean(result.answers[CROQUIS].seconds for result in results)
    peak = max(result.peak_megabytes[solver] for result in results)

    return [
        category if solver == CROQUIS else "",
        solver,
        f"{proved} of {len(results)}",
        milliseconds(mean, 1),
        milliseconds(worst),
        "" if solver == CROQUIS else f"{our_mean / mean:.2f}",
        f"{peak:.0f}",
    ]


def print_summary(results: list[Result]) -> None:
    rows = []
    for category, grouped in itertools.groupby(results, lambda result: result.case.category):
        group = list(grouped)
        rows += [summary_row(category, solver, group) for solver in group[0].answers]

    header = ["problems", "solver", "proved", "mean ms", "worst ms", "our time / theirs", "peak MB"]
    worst_excess = max(result.excess() for result in results)
    print(common.table(header, rows))
    print(f"\nOur penalty is at most {worst_excess:.2%} above the least found.")


def parse_arguments() -> argparse.Namespace:
    parser = common.argument_parser("bench", __doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="problem files, or folders of them")
    parser.add_argument("--seed", type=int, default=0, help="of the generated problems")
    parser.add_argument("--largest", type=int, help="leave out problems of more components")
    parser.add_argument("--seconds", type=float, default=20.0, help="for each solve (default: 20)")
    parser.add_argument("--repeats", type=int, default=3, help="take the median of this many runs")
    parser.add_argument("--engine", choices=["auto", "relax", "lclass"], default="auto")
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    return parser.parse_args()


def choose_cases(args: argparse.Namespace, scratch: Path) -> list[Case]:
    """The problems to solve, with those of one category next to each other."""
    if args.paths:
        chosen = [case for path in args.paths for case in cases.found_at(path, args.largest)]
    else:
        generate.write_set(scratch, args.seed)
        chosen = cases.bundled() + cases.found_at(scratch, args.largest)
    return sorted(chosen, key=lambda case: (case.size, case.category))


def main() -> int:
    args = parse_arguments()
    croquis = common.find_binary(args.croquis)

    results = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for case in choose_cases(args, scratch):
            result = measure(case, croquis, args, scratch)
            print(progress_line(result), file=sys.stderr)
            results.append(result)
    if not results:
        sys.exit("found no .toml, .cnf, .wcnf or .opb problem")

    print_summary(results)
    return 0 if all(result.is_consistent() for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
