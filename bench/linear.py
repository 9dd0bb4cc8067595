"""Reads .opb, .wcnf and .cnf files as 0-1 programs, for the peers."""

import re
from dataclasses import dataclass, field
from pathlib import Path

# Weights, each with a literal: a variable counted from 1, negative when negated.
Terms = list[tuple[int, int]]


@dataclass
class Program:
    variables: int = 0
    objective: Terms = field(default_factory=list)
    clauses: list[list[int]] = field(default_factory=list)
    # Terms with their least and most value.
    rows: list[tuple[Terms, int | None, int | None]] = field(default_factory=list)
    # The objective is so many times the penalty.
    scale: int = 1
    # The components of an exported brief, by variable.
    names: dict[int, str] = field(default_factory=dict)


def by_variable(terms: Terms) -> tuple[dict[int, int], int]:
    """The coefficient of each variable, counted from 0, and a constant."""
    coefficients: dict[int, int] = {}
    for weight, literal in terms:
        index = abs(literal) - 1
        coefficients[index] = coefficients.get(index, 0) + (weight if literal > 0 else -weight)
    return coefficients, sum(weight for weight, literal in terms if literal < 0)


def read(path: Path) -> Program:
    text = path.read_text(encoding="utf-8-sig")
    return read_opb(text) if path.suffix == ".opb" else read_dimacs(text, path.suffix == ".wcnf")


def read_opb(text: str) -> Program:
    program = Program(names={int(n): name for n, name in re.findall(r"(?m)^\* x(\d+) (.+)$", text)})
    if scale := re.search(r"The objective is (\d+) times the penalty", text):
        program.scale = int(scale[1])
    for statement in re.sub(r"(?m)^\*.*$", "", text).split(";"):
        found = re.findall(r"([+-]?\d+)\s*(~?)x(\d+)", statement)
        terms = [
            (int(weight), -int(var) if negated else int(var)) for weight, negated, var in found
        ]
        program.variables = max([program.variables, *(abs(literal) for _, literal in terms)])
        if "min:" in statement:
            program.objective = terms
        elif side := re.search(r"([<>]?=)\s*([+-]?\d+)", statement):
            relation, bound = side[1], int(side[2])
            signs = [weight for weight, _ in terms]
            if relation == ">=" and set(signs) <= {1, -1} and bound == 1 - signs.count(-1):
                program.clauses.append([weight * literal for weight, literal in terms])
            else:
                least, most = (
                    None if relation == open_side else bound for open_side in ("<=", ">=")
                )
                program.rows.append((terms, least, most))
    return program


def read_dimacs(text: str, is_weighted: bool) -> Program:
    header = re.search(r"(?m)^p\s+wcnf\s+\d+\s+\d+[ \t]+(\d+)", text)
    top = int(header[1]) if header else None
    words = iter(re.sub(r"(?m)^\s*[cp].*$", "", text).partition("%")[0].split())
    weighted: list[tuple[int | None, list[int]]] = []
    for word in words:
        weight = int(word) if is_weighted and word != "h" else None
        literals = []
        literal = int(next(words, "0") if is_weighted else word)
        while literal:
            literals.append(literal)
            literal = int(next(words, "0"))
        weighted.append((None if weight and top and weight >= top else weight, literals))
    program = Program(max((abs(each) for _, literals in weighted for each in literals), default=0))
    for weight, literals in weighted:
        if weight is None:
            program.clauses.append(literals)
        elif len(literals) == 1:
            program.objective.append((weight, -literals[0]))
        else:
            program.variables += 1
            program.objective.append((weight, program.variables))
            program.clauses.append([*literals, program.variables])
    return program
