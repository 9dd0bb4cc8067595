"""Writes seeded synthetic knowledge bases, each with the brief `main`.

A hidden variant is drawn first. Hard rules are kept only if it meets them, and the limits and
floors are its own totals with some room, so every brief has a variant.
"""

import argparse
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

RESOURCES = ("cost", "fabric", "minutes")
INDICATORS = ("comfort", "novelty", "formality")
# Most rules link groups that are at most so far apart.
NEARBY = 12
GARMENT_SIZE = 150


@dataclass(frozen=True)
class Family:
    hard_per_component: float
    soft_per_component: float
    # The share by which limits and floors are easier than the hidden variant needs.
    room: float
    is_outfit: bool = False


FAMILIES = {
    "tight": Family(0.4, 0.6, 0.0),
    "loose": Family(0.4, 0.6, 0.15),
    "logic": Family(1.2, 1.5, 0.4),
    "outfit": Family(0.4, 0.6, 0.05, is_outfit=True),
}


@dataclass(frozen=True)
class Form:
    """A shape of rule, and which of its components must share a group."""

    text: str
    holds: Callable[[bool, bool, bool], bool]
    frequency: int
    siblings: tuple[int, ...] = ()


HARD_FORMS = (
    Form("not ({0} and {1})", lambda a, b, c: not (a and b), 30),
    Form("{0} -> {1}", lambda a, b, c: not a or b, 18),
    Form("{0} -> {1} or {2}", lambda a, b, c: not a or b or c, 18, (1, 2)),
    Form("{0} and {1} -> not {2}", lambda a, b, c: not (a and b and c), 7),
    Form("{0} -> not {1} and not {2}", lambda a, b, c: not (a and (b or c)), 6),
    Form("{0} <-> {1}", lambda a, b, c: a == b, 2),
)
SOFT_FORMS = (
    *HARD_FORMS,
    Form("{0}", lambda a, b, c: a, 10),
    Form("{0} or {1}", lambda a, b, c: a or b, 10, (0, 1)),
)


class Generator:
    def __init__(self, family: str, components: int, seed: int) -> None:
        self.family = FAMILIES[family]
        self.components = components
        self.random = random.Random(f"{family}-{components}-{seed}")
        self.groups: list[list[str]] = []
        self.garments: dict[str, list[str]] = {}
        self.hidden: set[str] = set()
        self.totals = dict.fromkeys(RESOURCES + INDICATORS, 0)

    def lines(self) -> Iterator[str]:
        yield "format = 1"
        yield from (f"[resource.{name}]" for name in RESOURCES)
        yield from (f"[indicator.{name}]" for name in INDICATORS)
        made = 0
        while made < self.components:
            yield from self.group(f"a{made // GARMENT_SIZE if self.family.is_outfit else 0}")
            made += len(self.groups[-1])
        for garment, groups in self.garments.items():
            yield f"[assortment.{garment}]\ngroups = {groups}"
        yield "[rule]"
        for number in range(round(self.family.hard_per_component * self.components)):
            yield f'h{number} = {{ require = "{self.formula(is_hard=True)}" }}'
        for number in range(round(self.family.soft_per_component * self.components)):
            weight = self.random.randint(1, 10)
            yield f's{number} = {{ require = "{self.formula(is_hard=False)}", weight = {weight} }}'
        more, less = 1 + self.family.room, 1 - self.family.room
        limits = ", ".join(
            f"{name} = {round(self.totals[name] * more) / 100}" for name in RESOURCES
        )
        floors = ", ".join(f"{name} = {int(self.totals[name] * less)}" for name in INDICATORS)
        yield f"[brief.main]\ngarments = {list(self.garments)}"
        yield f"limit = {{ {limits} }}\nfloor = {{ {floors} }}"

    def group(self, garment: str) -> Iterator[str]:
        name, size = f"g{len(self.groups)}", self.random.randint(3, 9)
        choose = self.random.choices(("1", "0..1", "0..2"), (60, 33, 7))[0]
        role = "shape" if choose == "1" and self.random.random() < 0.6 else "detail"
        chosen = self.random.sample(
            range(size), self.random.randint(int(choose[0]), int(choose[-1]))
        )
        self.garments.setdefault(garment, []).append(name)
        self.groups.append([f"{garment}.{name}.c{number}" for number in range(size)])
        yield f'[group.{name}]\nrole = "{role}"\nchoose = "{choose}"\n[component.{name}]'
        for number in range(size):
            cents = {key: self.random.randint(10, 400) for key in RESOURCES}
            points = {key: self.random.randint(0, 5) for key in INDICATORS}
            if number in chosen:
                self.hidden.add(self.groups[-1][number])
                for key, amount in (cents | points).items():
                    self.totals[key] += amount
            uses = ", ".join(f"{key} = {amount / 100}" for key, amount in cents.items())
            scores = ", ".join(f"{key} = {amount}" for key, amount in points.items())
            yield f"c{number} = {{ uses = {{ {uses} }}, scores = {{ {scores} }} }}"

    def formula(self, *, is_hard: bool) -> str:
        forms = HARD_FORMS if is_hard else SOFT_FORMS
        while True:
            form = self.random.choices(forms, [form.frequency for form in forms])[0]
            first = self.random.randrange(len(self.groups))
            groups = [first, self.near(first), self.near(first)]
            for place in form.siblings:
                groups[place] = groups[form.siblings[0]]
            names = [self.random.choice(self.groups[group]) for group in groups]
            if len(set(names)) == 3 and (
                not is_hard or form.holds(*(n in self.hidden for n in names))
            ):
                return form.text.format(*names)

    def near(self, group: int) -> int:
        if self.random.random() < 0.1:
            return self.random.randrange(len(self.groups))
        return self.random.randint(
            max(0, group - NEARBY), min(len(self.groups) - 1, group + NEARBY)
        )


def write(folder: Path, family: str, components: int, seed: int) -> Path:
    path = folder / f"{family}-{components}-{seed}.toml"
    path.write_text("\n".join(Generator(family, components, seed).lines()) + "\n", encoding="utf-8")
    return path


def write_set(folder: Path, seed: int) -> None:
    """Thirty problems, from the paper's size to a hundred times that."""
    single = ("tight", "loose", "logic")
    plan = [(150, single, 4), (600, FAMILIES, 2), (1500, FAMILIES, 2), (15000, single[:2], 1)]
    for components, families, count in plan:
        for family in families:
            for number in range(count):
                write(folder, family, components, 4 * seed + number)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    write_set(args.folder, args.seed)


if __name__ == "__main__":
    main()
