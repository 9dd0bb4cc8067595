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

from bench.linear import Program, Terms, by_variable, read

# CP-SAT's full portfolio, which is its fastest setting even on two cores.
WORKERS = 8


@dataclass(frozen=True)
class Answer:
    status: str
    penalty: float | None
    seconds: float

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def cp_sat_model(program: Program) -> tuple[Any, list[Any]]:
    """The program as a CP-SAT model, with its variables."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(program.variables)]

    def total(terms: Terms) -> Any:
        coefficients, constant = by_variable(terms)
        used = [variables[index] for index in coefficients]
        return cp_model.LinearExpr.weighted_sum(used, list(coefficients.values())) + constant

    for clause in program.clauses:
        model.add_bool_or([variables[n - 1] if n > 0 else ~variables[-n - 1] for n in clause])
    for terms, least, most in program.rows:
        sides = (
            cp_model.INT_MIN if least is None else least,
            cp_model.INT_MAX if most is None else most,
        )
        model.add_linear_constraint(total(terms), *sides)
    model.minimize(total(program.objective))
    return model, variables


def cp_sat(program: Program, limit: float) -> Answer:
    from ortools.sat.python import cp_model

    model, variables = cp_sat_model(program)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = limit
    start = time.perf_counter()
    status = solver.status_name(solver.solve(model)).lower()
    seconds = time.perf_counter() - start
    if status not in ("optimal", "feasible"):
        return Answer(status, None, seconds)
    return Answer(
        status, penalty(program, [solver.boolean_value(each) for each in variables]), seconds
    )


def highs(program: Program, limit: float) -> Answer:
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in {"output_flag": False, "time_limit": limit, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    count = program.variables
    solver.addVars(count, [0] * count, [1] * count)
    solver.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    costs, _ = by_variable(program.objective)
    solver.changeColsCost(len(costs), list(costs), list(costs.values()))
    clauses = [([(1, literal) for literal in clause], 1, None) for clause in program.clauses]
    for terms, least, most in [*program.rows, *clauses]:
        row, constant = by_variable(terms)
        lower = -math.inf if least is None else least - constant
        upper = math.inf if most is None else most - constant
        solver.addRow(lower, upper, len(row), list(row), list(row.values()))
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    status, solution = (
        solver.modelStatusToString(solver.getModelStatus()).lower(),
        solver.getSolution(),
    )
    if not solution.value_valid or status == "infeasible":
        return Answer(status if status == "infeasible" else "unknown", None, seconds)
    found = penalty(program, [value > 0.5 for value in solution.col_value])
    return Answer(status if status == "optimal" else "feasible", found, seconds)


def penalty(program: Program, values: list[bool]) -> float:
    total = sum(weight for weight, n in program.objective if values[abs(n) - 1] == (n > 0))
    return total if program.scale == 1 else total / program.scale


PEERS = {"CP-SAT": cp_sat, "HiGHS": highs}

if __name__ == "__main__":
    peer, file, time_limit, repeats = sys.argv[1:]
    problem = read(Path(file))
    answers = [PEERS[peer](problem, float(time_limit))]
    while len(answers) < int(repeats) and answers[0].seconds < 2:
        answers.append(PEERS[peer](problem, float(time_limit)))
    print(json.dumps(asdict(sorted(answers, key=lambda each: each.seconds)[len(answers) // 2])))
