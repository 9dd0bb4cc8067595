"""Reads .opb, .wcnf and .cnf files as 0-1 programs, for the peers.

A literal is a variable's number, counted from 1, and is negative when the variable is negated.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Term(NamedTuple):
    weight: int
    literal: int


@dataclass(frozen=True)
class Constraint:
    """The sum of `terms` must lie between `least` and `most`. A side that is None is open."""

    terms: list[Term]
    least: int | None
    most: int | None


@dataclass
class Program:
    """A sum to minimise, under clauses and linear constraints."""

    variable_count: int = 0
    objective: list[Term] = field(default_factory=list)
    clauses: list[list[int]] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    # The objective is this many times the penalty.
    scale: int = 1
    # What each variable of an exported brief stands for, by its number.
    names: dict[int, str] = field(default_factory=dict)

    def penalty(self, values: list[bool]) -> float:
        """The penalty of a solution, given as the value of each variable."""
        total = 0
        for weight, literal in self.objective:
            if values[index_of(literal)] == (literal > 0):
                total += weight
        return total if self.scale == 1 else total / self.scale


def index_of(literal: int) -> int:
    """The literal's variable, counted from 0."""
    return abs(literal) - 1


def without_negations(terms: list[Term]) -> tuple[dict[int, int], int]:
    """Rewrites each `not x` as `1 - x`. Gives the coefficients by index, and the constant."""
    coefficients: dict[int, int] = {}
    constant = 0
    for weight, literal in terms:
        index = index_of(literal)
        coefficients.setdefault(index, 0)
        if literal > 0:
            coefficients[index] += weight
        else:
            coefficients[index] -= weight
            constant += weight
    return coefficients, constant


def read(path: Path) -> Program:
    text = path.read_text(encoding="utf-8-sig")
    if path.suffix == ".opb":
        return read_opb(text)
    return read_dimacs(text, is_weighted=path.suffix == ".wcnf")


def read_opb(text: str) -> Program:
    program = Program()

    # `croquis export` gives the variables' names and the scale in comments.
    for number, name in re.findall(r"(?m)^\* x(\d+) (.+)$", text):
        program.names[int(number)] = name
    if scale := re.search(r"The objective is (\d+) times the penalty", text):
        program.scale = int(scale[1])

    without_comments = re.sub(r"(?m)^\*.*$", "", text)
    for statement in without_comments.split(";"):
        terms = read_terms(statement)
        for term in terms:
            program.variable_count = max(program.variable_count, abs(term.literal))

        if "min:" in statement:
            program.objective = terms
        elif comparison := re.search(r"([<>]?=)\s*([+-]?\d+)", statement):
            add_constraint(program, terms, relation=comparison[1], bound=int(comparison[2]))
    return program


def read_terms(statement: str) -> list[Term]:
    terms = []
    for weight, negation, number in re.findall(r"([+-]?\d+)\s*(~?)x(\d+)", statement):
        literal = -int(number) if negation else int(number)
        terms.append(Term(int(weight), literal))
    return terms


def add_constraint(program: Program, terms: list[Term], relation: str, bound: int) -> None:
    """Adds a constraint, as a clause if it is one, so that a peer can treat it as such."""
    weights = [term.weight for term in terms]
    is_clause = relation == ">=" and set(weights) <= {1, -1} and bound == 1 - weights.count(-1)
    if is_clause:
        program.clauses.append([weight * literal for weight, literal in terms])
        return

    least = None if relation == "<=" else bound
    most = None if relation == ">=" else bound
    program.constraints.append(Constraint(terms, least, most))


class WeightedClause(NamedTuple):
    # None for a hard clause.
    weight: int | None
    literals: list[int]


def read_dimacs(text: str, *, is_weighted: bool) -> Program:
    clauses = list(read_clauses(text, is_weighted=is_weighted))
    numbers = (abs(literal) for clause in clauses for literal in clause.literals)
    program = Program(variable_count=max(numbers, default=0))

    for weight, literals in clauses:
        if weight is None:
            program.clauses.append(literals)
        elif len(literals) == 1:
            program.objective.append(Term(weight, -literals[0]))
        else:
            # A new relaxation variable keeps the clause, at the price of its weight.
            program.variable_count += 1
            relaxation = program.variable_count
            program.objective.append(Term(weight, relaxation))
            program.clauses.append([*literals, relaxation])
    return program


def read_clauses(text: str, *, is_weighted: bool) -> Iterator[WeightedClause]:
    # The old WCNF form gives hard clauses the header's top weight. The 2022 form marks them `h`.
    header = re.search(r"(?m)^p\s+wcnf\s+\d+\s+\d+[ \t]+(\d+)", text)
    top = int(header[1]) if header else None

    # Some files end with `%` and a stray 0.
    body = re.sub(r"(?m)^\s*[cp].*$", "", text).partition("%")[0]
    words = iter(body.split())
    for first_word in words:
        weight = int(first_word) if is_weighted and first_word != "h" else None
        if weight and top and weight >= top:
            weight = None

        literals = []
        literal = int(next(words, "0") if is_weighted else first_word)
        while literal != 0:
            literals.append(literal)
            literal = int(next(words, "0"))
        yield WeightedClause(weight, literals)
