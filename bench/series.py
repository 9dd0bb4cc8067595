"""Designs a series with Croquis and with OR-Tools CP-SAT, each within the same time limit.

CP-SAT gets a copy of the product for each model, with the kernel shared and the models in order of
penalty. With no path it takes eight generated problems of 150 components. It exits with 1 if CP-SAT
finds a lower total than Croquis, or proves the total of Croquis impossible.
"""

import math
import sys
import tempfile
import time
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from bench import cases, common, generate
from bench.linear import Program, Terms, by_variable, read
from bench.peers import WORKERS


@dataclass(frozen=True)
class Total:
    """Infinite where there is no series."""

    penalty: float
    bound: float
    seconds: float

    def cells(self) -> list[str]:
        return [f"{self.penalty:g}", f"{self.bound:g}", f"{self.seconds:.2f}"]


def groups_of(program: Program, path: Path) -> tuple[list[int], list[list[int]]]:
    """The variables of the kernel, and those of each group that counts towards distance."""
    catalog = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    kernel: list[int] = []
    details: dict[tuple[str, str], list[int]] = defaultdict(list)
    for variable, name in program.names.items():
        garment, _, component = name.partition(".")
        group = component.partition(".")[0]
        if garment not in catalog["assortment"]:
            continue
        if catalog["group"][group].get("role") == "shape":
            kernel.append(variable - 1)
        elif not catalog["group"][group].get("hidden"):
            details[garment, group].append(variable - 1)
    return kernel, list(details.values())


def add_product(model: Any, program: Program, shared: dict[int, Any]) -> tuple[list[Any], Any]:
    """The variables and the penalty of one more copy of the product."""
    own = [shared[n] if n in shared else model.new_bool_var("") for n in range(program.variables)]

    def total(terms: Terms) -> Any:
        weights, constant = by_variable(terms)
        return sum(weight * own[n] for n, weight in weights.items()) + constant

    for clause in program.clauses:
        model.add_bool_or([own[n - 1] if n > 0 else ~own[-n - 1] for n in clause])
    for terms, least, most in program.rows:
        if least is not None:
            model.add(total(terms) >= least)
        if most is not None:
            model.add(total(terms) <= most)
    return own, total(program.objective)


def cp_sat(program: Program, path: Path, models: int, distance: int, limit: float) -> Total:
    model: Any = cp_model.CpModel()
    kernel, details = groups_of(program, path)
    shared = {n: model.new_bool_var("") for n in kernel}
    products = [add_product(model, program, shared) for _ in range(models)]
    for (a, _), (b, _) in combinations(products, 2):
        alike = [model.new_bool_var("") for _ in details]
        for is_alike, group in zip(alike, details, strict=True):
            unequal = [model.new_bool_var("") for _ in group]
            for differs, n in zip(unequal, group, strict=True):
                model.add_bool_or([~differs, a[n], b[n]])
                model.add_bool_or([~differs, ~a[n], ~b[n]])
            model.add_bool_or([is_alike, *unequal])
        model.add(sum(alike) <= len(details) - distance)
    for (_, earlier), (_, later) in pairwise(products):
        model.add(earlier <= later)
    model.minimize(sum(penalty for _, penalty in products))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = limit
    start = time.perf_counter()
    status = solver.status_name(solver.solve(model))
    seconds = time.perf_counter() - start
    penalty = solver.objective_value if status in ("OPTIMAL", "FEASIBLE") else math.inf
    bound = math.inf if status == "INFEASIBLE" else solver.best_objective_bound
    return Total(penalty / program.scale, bound / program.scale, seconds)


def main() -> int:
    parser = common.parser(__doc__)
    parser.prog = "python3 -m bench.series"
    parser.add_argument("paths", nargs="*", type=Path, help="knowledge bases of one TOML file each")
    parser.add_argument("--models", type=int, default=5)
    parser.add_argument("--distance", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10.0)
    args = parser.parse_args()
    croquis = common.binary(args.croquis)
    flags = [f"--models={args.models}", f"--distance={args.distance}"]
    rows, is_sound = [], True
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for family in () if args.paths else ("tight", "loose"):
            for seed in range(4):
                generate.write(scratch, family, 150, seed)
        for case in [case for path in args.paths or [scratch] for case in cases.found_at(path)]:
            if case.brief is None:
                continue
            source: list[str | Path] = ["--kb", case.path]
            limit = f"--time-limit={args.seconds}"
            run = common.run([croquis, "series", case.brief, *source, *flags, limit, "--json"])
            found = [run.json()[key] for key in ("penalty", "bound")]
            penalty, bound = (math.inf if value is None else value for value in found)
            ours = Total(penalty, bound, run.seconds)
            exported = scratch / "model.opb"
            common.run([croquis, "export", *source, "--brief", case.brief, "-o", exported])
            theirs = cp_sat(read(exported), case.path, args.models, args.distance, args.seconds)
            exported.unlink()
            is_sound &= theirs.bound - 1e-6 <= ours.penalty <= theirs.penalty
            rows.append([case.name, *ours.cells(), *theirs.cells()])
            print(*rows[-1], file=sys.stderr)
    header = ["problem", "Croquis", "bound", "seconds", "CP-SAT", "bound", "seconds"]
    print(common.table(header, rows))
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main())
