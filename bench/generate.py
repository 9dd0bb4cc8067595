"""Writes seeded synthetic knowledge bases, each with the brief `main`.

Each has a planted solution: a variant that is drawn first. A hard rule is kept only if that variant
meets it, and the limits and floors are its totals with some slack. So every brief has a variant.
"""

import argparse
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

BRIEF = "main"
RESOURCES = ("cost", "fabric", "minutes")
INDICATORS = ("comfort", "novelty", "formality")
# How often each size of choice occurs among the groups, in percent.
CHOOSE_FREQUENCIES = {"1": 60, "0..1": 33, "0..2": 7}
# The share of the groups with exactly one choice that are shape groups.
SHAPE_SHARE = 0.6
# A rule links groups that are at most this far apart, but for a share that may be anywhere.
MAX_GROUP_DISTANCE = 12
FAR_SHARE = 0.1
COMPONENTS_PER_GARMENT = 150


@dataclass(frozen=True)
class Family:
    """A kind of problem, by its number of rules and the tightness of its limits."""

    hard_per_component: float
    soft_per_component: float
    # The share by which limits and floors are easier than the planted variant needs.
    slack: float
    is_outfit: bool = False


FAMILIES = {
    "tight": Family(hard_per_component=0.4, soft_per_component=0.6, slack=0.0),
    "loose": Family(hard_per_component=0.4, soft_per_component=0.6, slack=0.15),
    "logic": Family(hard_per_component=1.2, soft_per_component=1.5, slack=0.4),
    "outfit": Family(hard_per_component=0.4, soft_per_component=0.6, slack=0.05, is_outfit=True),
}


@dataclass(frozen=True)
class Form:
    """A pattern for rules over up to three components."""

    text: str
    # Whether the rule is kept, given which of the three components are chosen.
    holds: Callable[[bool, bool, bool], bool]
    frequency: int
    # The places in `text` whose components must be of one group.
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
    """Makes the text of one knowledge base. The same arguments always give the same text."""

    def __init__(self, family: str, components: int, seed: int) -> None:
        self.family = FAMILIES[family]
        self.components = components
        self.random = random.Random(f"{family}-{components}-{seed}")
        # The full names of the components of each group.
        self.groups: list[list[str]] = []
        # The ids of the groups of each garment.
        self.garments: dict[str, list[str]] = {}
        self.planted: set[str] = set()
        # The planted variant's totals, with resources in hundredths.
        self.totals = dict.fromkeys(RESOURCES + INDICATORS, 0)

    def lines(self) -> Iterator[str]:
        yield "format = 1"
        yield from (f"[resource.{name}]" for name in RESOURCES)
        yield from (f"[indicator.{name}]" for name in INDICATORS)
        yield from self.garment_lines()
        yield from self.rule_lines()
        yield from self.brief_lines()

    def garment_lines(self) -> Iterator[str]:
        """Adds groups until there are enough components, and then the assortments."""
        made = 0
        while made < self.components:
            garment = made // COMPONENTS_PER_GARMENT if self.family.is_outfit else 0
            yield from self.group_lines(f"a{garment}")
            made += len(self.groups[-1])

        for name, groups in self.garments.items():
            yield f"[assortment.{name}]\ngroups = {groups}"

    def group_lines(self, garment: str) -> Iterator[str]:
        """Adds a group to `garment`, and plants a valid choice in it."""
        name = f"g{len(self.groups)}"
        size = self.random.randint(3, 9)
        [choose] = self.random.choices(list(CHOOSE_FREQUENCIES), list(CHOOSE_FREQUENCIES.values()))
        is_shape = choose == "1" and self.random.random() < SHAPE_SHARE
        role = "shape" if is_shape else "detail"
        yield f'[group.{name}]\nrole = "{role}"\nchoose = "{choose}"'

        members = [f"{garment}.{name}.c{number}" for number in range(size)]
        self.groups.append(members)
        self.garments.setdefault(garment, []).append(name)

        planted_count = self.random.randint(int(choose[0]), int(choose[-1]))
        self.planted.update(self.random.sample(members, planted_count))

        yield f"[component.{name}]"
        for number, member in enumerate(members):
            yield f"c{number} = {{ {self.draw_amounts(member)} }}"

    def draw_amounts(self, component: str) -> str:
        """Draws the `uses` and `scores` of a component, and counts them if it is planted."""
        hundredths = {key: self.random.randint(10, 400) for key in RESOURCES}
        points = {key: self.random.randint(0, 5) for key in INDICATORS}
        if component in self.planted:
            for key, amount in (hundredths | points).items():
                self.totals[key] += amount

        uses = ", ".join(f"{key} = {amount / 100}" for key, amount in hundredths.items())
        scores = ", ".join(f"{key} = {amount}" for key, amount in points.items())
        return f"uses = {{ {uses} }}, scores = {{ {scores} }}"

    def rule_lines(self) -> Iterator[str]:
        yield "[rule]"
        for number in range(round(self.family.hard_per_component * self.components)):
            formula = self.draw_formula(is_hard=True)
            yield f'h{number} = {{ require = "{formula}" }}'

        for number in range(round(self.family.soft_per_component * self.components)):
            weight = self.random.randint(1, 10)
            formula = self.draw_formula(is_hard=False)
            yield f's{number} = {{ require = "{formula}", weight = {weight} }}'

    def brief_lines(self) -> Iterator[str]:
        slack = self.family.slack
        limits = [f"{key} = {round(self.totals[key] * (1 + slack)) / 100}" for key in RESOURCES]
        floors = [f"{key} = {int(self.totals[key] * (1 - slack))}" for key in INDICATORS]

        yield f"[brief.{BRIEF}]"
        yield f"garments = {list(self.garments)}"
        yield f"limit = {{ {', '.join(limits)} }}"
        yield f"floor = {{ {', '.join(floors)} }}"

    def draw_formula(self, *, is_hard: bool) -> str:
        """Draws a formula over different components. The planted variant keeps a hard one."""
        forms = HARD_FORMS if is_hard else SOFT_FORMS
        while True:
            [form] = self.random.choices(forms, [form.frequency for form in forms])
            components = self.draw_components(form)

            are_different = len(set(components)) == len(components)
            is_kept = form.holds(*(component in self.planted for component in components))
            if are_different and (is_kept or not is_hard):
                return form.text.format(*components)

    def draw_components(self, form: Form) -> list[str]:
        first = self.random.randrange(len(self.groups))
        groups = [first, self.draw_group_near(first), self.draw_group_near(first)]
        for place in form.siblings:
            groups[place] = groups[form.siblings[0]]
        return [self.random.choice(self.groups[group]) for group in groups]

    def draw_group_near(self, group: int) -> int:
        if self.random.random() < FAR_SHARE:
            return self.random.randrange(len(self.groups))

        first = max(0, group - MAX_GROUP_DISTANCE)
        last = min(len(self.groups) - 1, group + MAX_GROUP_DISTANCE)
        return self.random.randint(first, last)


def write(folder: Path, family: str, components: int, seed: int) -> Path:
    path = folder / f"{family}-{components}-{seed}.toml"
    lines = Generator(family, components, seed).lines()
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def write_several(folder: Path, families: Iterable[str], components: int, seeds: range) -> None:
    for family in families:
        for seed in seeds:
            write(folder, family, components, seed)


def write_set(folder: Path, seed: int) -> None:
    """Writes thirty problems, from the paper's size to a hundred times that."""
    # A set takes up to four seeds, so two sets have no problem in common.
    seeds = range(4 * seed, 4 * seed + 4)
    write_several(folder, ("tight", "loose", "logic"), 150, seeds)
    write_several(folder, FAMILIES, 600, seeds[:2])
    write_several(folder, FAMILIES, 1500, seeds[:2])
    write_several(folder, ("tight", "loose"), 15000, seeds[:1])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.generate", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    args.folder.mkdir(parents=True, exist_ok=True)
    write_set(args.folder, args.seed)


if __name__ == "__main__":
    main()
