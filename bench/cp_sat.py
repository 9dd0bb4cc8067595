"""Builds and solves OR-Tools CP-SAT models of 0-1 programs."""

import time
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from bench.linear import Program, Term, index_of, without_negations

# This runs CP-SAT's full portfolio, which is its fastest setting even on two cores.
WORKERS = 8


@dataclass(frozen=True)
class Copy:
    """One copy of a program within a CP-SAT model."""

    variables: list[Any]
    objective: Any


@dataclass(frozen=True)
class Outcome:
    """The end of one solve call. `solver` has the values and the bound."""

    solver: cp_model.CpSolver
    # `optimal`, `feasible`, `infeasible` or `unknown`, as in Croquis.
    status: str
    seconds: float

    @property
    def has_solution(self) -> bool:
        return self.status in ("optimal", "feasible")


def new_model() -> Any:
    return cp_model.CpModel()


def add_copy(model: Any, program: Program, shared: dict[int, Any] | None = None) -> Copy:
    """Adds the constraints of `program`, over new variables but for those in `shared` by index."""
    shared = shared or {}
    variables = [
        shared[index] if index in shared else model.new_bool_var("")
        for index in range(program.variable_count)
    ]

    for clause in program.clauses:
        model.add_bool_or([literal_of(variables, literal) for literal in clause])

    for constraint in program.constraints:
        least = cp_model.INT_MIN if constraint.least is None else constraint.least
        most = cp_model.INT_MAX if constraint.most is None else constraint.most
        model.add_linear_constraint(sum_of(variables, constraint.terms), least, most)

    return Copy(variables, sum_of(variables, program.objective))


def literal_of(variables: list[Any], literal: int) -> Any:
    variable = variables[index_of(literal)]
    return variable if literal > 0 else ~variable


def sum_of(variables: list[Any], terms: list[Term]) -> Any:
    coefficients, constant = without_negations(terms)
    used = [variables[index] for index in coefficients]
    return cp_model.LinearExpr.weighted_sum(used, list(coefficients.values())) + constant


def solve(model: Any, time_limit: float | None = None) -> Outcome:
    """Solves `model`, and times the solve call alone."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    if time_limit is not None:
        solver.parameters.max_time_in_seconds = time_limit

    start = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - start
    return Outcome(solver, solver.status_name(status).lower(), seconds)
