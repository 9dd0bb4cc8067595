"""Designs a series with Croquis and with OR-Tools CP-SAT, each within the same time limit.

CP-SAT gets a copy of the product for each model, with the kernel shared and the models in order of
penalty. With no path it takes eight generated problems of 150 components. It exits with 1 if CP-SAT
finds a lower total than Croquis, or proves the total of Croquis impossible.
"""

import argparse
import math
import sys
import tempfile
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

from bench import cases, common, cp_sat, generate, linear
from bench.cases import Case
from bench.common import Row
from bench.linear import Program

# CP-SAT gives its bound in floating point.
BOUND_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Request:
    models: int
    distance: int
    time_limit: float


@dataclass(frozen=True)
class Total:
    """The total penalty of a series, and a bound on it. The penalty is infinite without one."""

    penalty: float
    bound: float
    seconds: float

    def cells(self) -> Row:
        return [f"{self.penalty:g}", f"{self.bound:g}", f"{self.seconds:.2f}"]


@dataclass(frozen=True)
class Roles:
    """What the variables of a program are to a series, by index."""

    kernel: list[int]
    # The variables of each group that counts towards distance.
    detail_groups: list[list[int]]


def read_roles(program: Program, knowledge_base: Path) -> Roles:
    catalog = tomllib.loads(knowledge_base.read_text(encoding="utf-8-sig"))
    kernel: list[int] = []
    details: dict[tuple[str, str], list[int]] = defaultdict(list)

    for number, name in program.names.items():
        garment, _, component = name.partition(".")
        if garment not in catalog["assortment"]:
            continue

        group_id = component.partition(".")[0]
        group = catalog["group"][group_id]
        if group.get("role") == "shape":
            kernel.append(linear.index_of(number))
        elif not group.get("hidden"):
            details[garment, group_id].append(linear.index_of(number))

    return Roles(kernel, list(details.values()))


def keep_apart(model: Any, one: list[Any], other: list[Any], roles: Roles, distance: int) -> None:
    """Makes two copies of the product differ in at least `distance` detail groups."""
    alike = [model.new_bool_var("") for _ in roles.detail_groups]
    for is_alike, group in zip(alike, roles.detail_groups, strict=True):
        # A group counts as alike unless the copies differ in one of its components.
        differences = [model.new_bool_var("") for _ in group]
        for differs, index in zip(differences, group, strict=True):
            model.add_bool_or([~differs, one[index], other[index]])
            model.add_bool_or([~differs, ~one[index], ~other[index]])
        model.add_bool_or([is_alike, *differences])

    model.add(sum(alike) <= len(alike) - distance)


def solve_with_cp_sat(program: Program, roles: Roles, request: Request) -> Total:
    model = cp_sat.new_model()
    kernel = {index: model.new_bool_var("") for index in roles.kernel}
    copies = [cp_sat.add_copy(model, program, kernel) for _ in range(request.models)]
    for one, other in combinations(copies, 2):
        keep_apart(model, one.variables, other.variables, roles, request.distance)

    # Ordering the copies breaks the symmetry between them.
    for earlier, later in pairwise(copies):
        model.add(earlier.objective <= later.objective)
    model.minimize(sum(copy.objective for copy in copies))

    outcome = cp_sat.solve(model, request.time_limit)
    penalty = outcome.solver.objective_value if outcome.has_solution else math.inf
    bound = math.inf if outcome.status == "infeasible" else outcome.solver.best_objective_bound
    return Total(penalty / program.scale, bound / program.scale, outcome.seconds)


def solve_with_croquis(croquis: Path, case: Case, request: Request) -> Total:
    flags = [
        f"--models={request.models}",
        f"--distance={request.distance}",
        f"--time-limit={request.time_limit}",
    ]
    run = common.run([croquis, "series", *case.arguments, *flags, "--json"])

    answer = run.json()
    penalty = math.inf if answer["penalty"] is None else answer["penalty"]
    bound = math.inf if answer["bound"] is None else answer["bound"]
    return Total(penalty, bound, run.seconds)


def choose_cases(paths: list[Path], scratch: Path) -> list[Case]:
    if not paths:
        generate.write_several(scratch, ("tight", "loose"), 150, range(4))
        paths = [scratch]
    return [case for path in paths for case in cases.found_at(path) if case.brief]


def parse_arguments() -> argparse.Namespace:
    parser = common.argument_parser("bench.series", __doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="knowledge bases of one TOML file each")
    parser.add_argument("--models", type=int, default=5)
    parser.add_argument("--distance", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10.0)
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    croquis = common.find_binary(args.croquis)
    request = Request(args.models, args.distance, args.seconds)

    rows = []
    is_sound = True
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for case in choose_cases(args.paths, scratch):
            ours = solve_with_croquis(croquis, case, request)
            program = linear.read(case.solver_file(croquis, scratch))
            theirs = solve_with_cp_sat(program, read_roles(program, case.path), request)

            if not theirs.bound - BOUND_TOLERANCE <= ours.penalty <= theirs.penalty:
                is_sound = False
            row = [case.name, *ours.cells(), *theirs.cells()]
            print(*row, file=sys.stderr)
            rows.append(row)

    header = ["problem", "Croquis", "bound", "seconds", "CP-SAT", "bound", "seconds"]
    print(common.table(header, rows))
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
