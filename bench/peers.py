"""Solves one file with OR-Tools CP-SAT or HiGHS, and prints the answer as JSON.

Only the solve call is timed. Each peer is imported where it is used, so that a process holds one
of them and its peak memory is that peer's.
"""

import json
import math
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from bench import common, linear
from bench.linear import Constraint, Program, Term, without_negations


@dataclass(frozen=True)
class Answer:
    """What one solver found, with the status in the words of Croquis."""

    status: str
    penalty: float | None
    seconds: float

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def solve_with_cp_sat(program: Program, time_limit: float) -> Answer:
    from bench import cp_sat

    model = cp_sat.new_model()
    copy = cp_sat.add_copy(model, program)
    model.minimize(copy.objective)

    outcome = cp_sat.solve(model, time_limit)
    if not outcome.has_solution:
        return Answer(outcome.status, None, outcome.seconds)

    values = [outcome.solver.boolean_value(variable) for variable in copy.variables]
    return Answer(outcome.status, program.penalty(values), outcome.seconds)


def load_highs(program: Program) -> Any:
    """A HiGHS solver that holds `program`."""
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)

    count = program.variable_count
    solver.addVars(count, [0] * count, [1] * count)
    solver.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    costs, _ = without_negations(program.objective)
    solver.changeColsCost(len(costs), list(costs), list(costs.values()))

    for constraint in [*program.constraints, *map(as_constraint, program.clauses)]:
        row, constant = without_negations(constraint.terms)
        lower = -math.inf if constraint.least is None else constraint.least - constant
        upper = math.inf if constraint.most is None else constraint.most - constant
        solver.addRow(lower, upper, len(row), list(row), list(row.values()))
    return solver


def as_constraint(clause: list[int]) -> Constraint:
    return Constraint([Term(1, literal) for literal in clause], least=1, most=None)


def solve_with_highs(program: Program, time_limit: float) -> Answer:
    solver = load_highs(program)
    solver.setOptionValue("time_limit", time_limit)
    solver.setOptionValue("mip_rel_gap", 0.0)

    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start

    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    solution = solver.getSolution()
    if status == "infeasible":
        return Answer(status, None, seconds)
    if not solution.value_valid:
        return Answer("unknown", None, seconds)

    penalty = program.penalty([value > 0.5 for value in solution.col_value])
    return Answer("optimal" if status == "optimal" else "feasible", penalty, seconds)


PEERS = {"CP-SAT": solve_with_cp_sat, "HiGHS": solve_with_highs}


def main() -> None:
    peer, file, time_limit, repeats = sys.argv[1:]
    program = linear.read(Path(file))
    answer = common.median_of(lambda: PEERS[peer](program, float(time_limit)), int(repeats))
    print(json.dumps(asdict(answer)))


if __name__ == "__main__":
    main()
