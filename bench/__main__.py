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
from bench.peers import PEERS, Answer

US = "Croquis"


@dataclass(frozen=True)
class Result:
    case: cases.Case
    answers: dict[str, Answer]
    megabytes: dict[str, float]

    def least(self) -> float | None:
        return min(
            (each.penalty for each in self.answers.values() if each.penalty is not None),
            default=None,
        )

    def is_consistent(self) -> bool:
        return all(each.penalty == self.least() for each in self.answers.values() if each.is_proved)

    def excess(self) -> float:
        """The share by which our penalty exceeds the least that any solver found."""
        ours, least = self.answers[US].penalty, self.least()
        if ours == least:
            return 0
        return math.inf if ours is None or not least else (ours - least) / abs(least)


def measure(case: cases.Case, croquis: Path, args: argparse.Namespace, scratch: Path) -> Result:
    ours = common.median_run(
        [*case.solve(croquis, args.seconds), "--engine", args.engine], args.repeats
    )
    answer = ours.json()
    answers = {US: Answer(answer["status"], answer.get("penalty"), ours.seconds)}
    megabytes = {US: ours.megabytes}
    model = scratch / "model.opb" if case.brief else case.path
    if case.brief and args.peers:
        model.unlink(missing_ok=True)
        common.run([croquis, "export", "--kb", case.path, "--brief", case.brief, "-o", model])
    for peer in args.peers:
        theirs = common.run(
            [sys.executable, "-m", "bench.peers", peer, model, str(args.seconds), str(args.repeats)]
        )
        answers[peer], megabytes[peer] = Answer(**theirs.json()), theirs.megabytes
    return Result(case, answers, megabytes)


def describe(result: Result) -> str:
    parts = [
        f"{solver} {answer.penalty} {answer.status} {answer.seconds * 1000:.1f} ms"
        for solver, answer in result.answers.items()
    ]
    return f"{result.case.name}: {', '.join(parts)}{'' if result.is_consistent() else '  CONTRADICTION'}"


def summarise(results: list[Result]) -> str:
    rows = []
    for kind, grouped in itertools.groupby(results, lambda result: result.case.kind):
        group = list(grouped)
        ours = common.geometric_mean(result.answers[US].seconds for result in group)
        for solver in group[0].answers:
            answers = [result.answers[solver] for result in group]
            mean = common.geometric_mean(answer.seconds for answer in answers)
            rows.append(
                [
                    kind if solver == US else "",
                    solver,
                    f"{sum(answer.is_proved for answer in answers)} of {len(group)}",
                    f"{mean * 1000:,.1f}",
                    f"{max(answer.seconds for answer in answers) * 1000:,.0f}",
                    "" if solver == US else f"{ours / mean:.2f}",
                    f"{max(result.megabytes[solver] for result in group):.0f}",
                ]
            )
    header = ["problems", "solver", "proved", "mean ms", "worst ms", "our time / theirs", "peak MB"]
    worst = max(result.excess() for result in results)
    return (
        f"{common.table(header, rows)}\n\nOur penalty is at most {worst:.2%} above the least found."
    )


def main() -> int:
    parser = common.parser(__doc__)
    parser.prog = "python3 -m bench"
    parser.add_argument("paths", nargs="*", type=Path, help="problem files, or folders of them")
    parser.add_argument("--seed", type=int, default=0, help="of the generated problems")
    parser.add_argument("--largest", type=int, help="leave out problems of more components")
    parser.add_argument("--seconds", type=float, default=20.0, help="for each solve (default: 20)")
    parser.add_argument("--repeats", type=int, default=3, help="take the median of so many runs")
    parser.add_argument("--engine", choices=["auto", "relax", "lclass"], default="auto")
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    args = parser.parse_args()
    croquis = common.binary(args.croquis)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        chosen = [case for path in args.paths for case in cases.found_at(path, args.largest)]
        if not args.paths:
            generate.write_set(scratch, args.seed)
            chosen = cases.bundled() + cases.found_at(scratch, args.largest)
        results = []
        for case in sorted(chosen, key=lambda case: (case.size or 0, case.kind)):
            results.append(measure(case, croquis, args, scratch))
            print(describe(results[-1]), file=sys.stderr)
    if not results:
        sys.exit("found no .toml, .cnf, .wcnf or .opb problem")
    print(summarise(results))
    return int(not all(result.is_consistent() for result in results))


if __name__ == "__main__":
    sys.exit(main())
