"""Checks Croquis against the known answers in the expected.tsv of each folder.

That file has a header row, and then rows of a file name and its optimum or `infeasible`. Every
answer must be proved. This script needs only the standard library.
"""

import sys
from decimal import Decimal
from pathlib import Path

# This lets it run as a script too, from any folder.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from bench import cases, common


def read_expected(folder: Path) -> dict[str, str]:
    """The expected answer for each file of `folder`, by the file's name."""
    listing = folder / "expected.tsv"
    if not listing.is_file():
        sys.exit(f"{listing}: no such file")

    lines = listing.read_text(encoding="utf-8").splitlines()[1:]
    rows = [line.split("\t") for line in lines if line]
    return {row[0]: row[1] for row in rows}


def mismatch(run: common.Run, expected: str) -> str | None:
    """How the answer of `run` differs from the expected one, if it does."""
    answer = run.json()
    status = answer["status"]
    penalty = answer.get("penalty")

    if expected == "infeasible":
        is_right = status == "infeasible"
    else:
        is_right = status == "optimal" and Decimal(str(penalty)) == Decimal(expected)
    return None if is_right else f"expected {expected}, got {penalty} ({status})"


def main() -> int:
    parser = common.argument_parser("bench.check_optima", __doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--largest", type=int, default=600, help="most components (default: 600)")
    parser.add_argument("--seconds", type=float, default=60, help="for each problem (default: 60)")
    args = parser.parse_args()
    croquis = common.find_binary(args.croquis)

    checked = 0
    right = 0
    for folder in args.folders:
        for name, expected in read_expected(folder).items():
            for case in cases.found_at(folder / name, args.largest):
                run = common.run(case.solve_command(croquis, args.seconds))
                fault = mismatch(run, expected)
                print(f"{case.name}: {fault or 'right'}, {run.seconds:.2f} s", flush=True)
                checked += 1
                if fault is None:
                    right += 1

    print(f"{right} of {checked} right")
    return 0 if checked > 0 and right == checked else 1


if __name__ == "__main__":
    sys.exit(main())
