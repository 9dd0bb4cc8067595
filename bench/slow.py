"""Times the jobs that Croquis is known to be slow at, once each, on generated problems."""

import tempfile
from pathlib import Path

from bench import common, generate
from bench.cases import Case
from bench.common import Row

LISTED_VARIANTS = 5000
# The exit statuses of `check`: no error, some error, and out of time.
CHECKED = (0, 1, 4)


def generated_case(scratch: Path, family: str, components: int) -> Case:
    path = generate.write(scratch, family, components, seed=0)
    return Case(f"*{family}*, {components:,} components", path, generate.BRIEF)


def proof_row(croquis: Path, case: Case, time_limit: float) -> Row:
    run = common.run(case.solve_command(croquis, time_limit))
    answer = run.json()
    outcome = f"{answer['status']}: penalty {answer['penalty']}, bound {answer['bound']}"
    return ["`solve`", case.name, f"{run.seconds:.1f}", outcome]


def listing_row(croquis: Path, case: Case, time_limit: float) -> Row:
    command = [*case.solve_command(croquis, time_limit), "--variants", str(LISTED_VARIANTS)]
    run = common.run(command)
    job = f"`solve --variants {LISTED_VARIANTS}`"
    return [job, case.name, f"{run.seconds:.1f}", run.json()["status"]]


def check_row(croquis: Path, case: Case, time_limit: float) -> Row:
    flags = ["--json", "--time-limit", str(time_limit)]
    run = common.run([croquis, "check", "--kb", case.path, *flags], CHECKED)
    outcome = "complete" if run.json()["complete"] else "stopped"
    return ["`check`", case.name, f"{run.seconds:.1f}", outcome]


def main() -> None:
    parser = common.argument_parser("bench.slow", __doc__)
    parser.add_argument("--seconds", type=float, default=20.0, help="for each job (default: 20)")
    args = parser.parse_args()
    croquis = common.find_binary(args.croquis)

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rows = [proof_row(croquis, generated_case(scratch, "logic", 15000), args.seconds)]
        for family in ("tight", "loose", "logic"):
            rows.append(listing_row(croquis, generated_case(scratch, family, 150), args.seconds))
        rows.append(check_row(croquis, generated_case(scratch, "logic", 1500), args.seconds))
    print(common.table(["job", "problem", "seconds", "outcome"], rows))


if __name__ == "__main__":
    main()
