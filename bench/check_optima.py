"""Checks Croquis against the expected.tsv of each folder: a file name, then its optimum or
`infeasible`. Every answer must be proved. Needs only the standard library."""

import sys
from decimal import Decimal
from pathlib import Path

# So that it also runs as a script.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from bench import cases, common


def expected_in(folder: Path) -> dict[str, str]:
    listing = folder / "expected.tsv"
    if not listing.is_file():
        sys.exit(f"{listing}: no such file")
    rows = (
        line.split("\t") for line in listing.read_text(encoding="utf-8").splitlines()[1:] if line
    )
    return {row[0]: row[1] for row in rows}


def fault(finished: common.Finished, expected: str) -> str | None:
    answer = finished.json()
    status, penalty = answer["status"], answer.get("penalty")
    if expected == "infeasible":
        is_right = status == "infeasible"
    else:
        is_right = status == "optimal" and Decimal(str(penalty)) == Decimal(expected)
    return None if is_right else f"expected {expected}, got {penalty} ({status})"


def main() -> int:
    parser = common.parser(__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--largest", type=int, default=600, help="most components (default: 600)")
    parser.add_argument("--seconds", type=float, default=60, help="for each problem (default: 60)")
    args = parser.parse_args()
    croquis = common.binary(args.croquis)
    checked = wrong = 0
    for folder in args.folders:
        for name, expected in expected_in(folder).items():
            for case in cases.found_at(folder / name, args.largest):
                finished = common.run(case.solve(croquis, args.seconds))
                found = fault(finished, expected)
                print(f"{case.name}: {found or 'right'}, {finished.seconds:.2f} s", flush=True)
                checked += 1
                wrong += found is not None
    print(f"{checked - wrong} of {checked} right")
    return int(wrong > 0 or checked == 0)


if __name__ == "__main__":
    sys.exit(main())
