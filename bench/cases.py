"""The problems of a folder, and how Croquis is asked to solve each."""

import re
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from bench.common import ROOT

SOLVER_FILES = (".cnf", ".wcnf", ".opb")
# Generated knowledge bases are named FAMILY-COMPONENTS-SEED.
SIZE_IN_NAME = re.compile(r"[a-z]+-(\d+)-\d+")


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    # None for a solver file.
    brief: str | None

    @property
    def size(self) -> int | None:
        """The number of components, if the file's name gives it."""
        match = SIZE_IN_NAME.fullmatch(self.path.stem)
        return int(match[1]) if match and self.brief else None

    @property
    def kind(self) -> str:
        """What its results are averaged with."""
        if self.size:
            return f"{self.size:,} components"
        return "briefs" if self.brief else "solver files"

    def solve(self, croquis: Path, seconds: float) -> list[str | Path]:
        what: list[str | Path] = [self.brief, "--kb", self.path] if self.brief else [self.path]
        return [croquis, "solve", *what, "--json", "--time-limit", str(seconds)]


def briefs_in(files: list[Path]) -> list[str]:
    tables = (tomllib.loads(file.read_text(encoding="utf-8-sig")) for file in files)
    return [brief for table in tables for brief in table.get("brief", {})]


def briefs_of(path: Path) -> list[str]:
    """The briefs of a knowledge base, which is a file or a folder."""
    files = sorted(path.rglob("*.toml")) if path.is_dir() else [path]
    # Read elsewhere, because a child's peak memory counts that of the process that started it.
    with ProcessPoolExecutor(1) as elsewhere:
        return elsewhere.submit(briefs_in, files).result()


def bundled() -> list[Case]:
    return [Case(brief, ROOT / "kb", brief) for brief in briefs_of(ROOT / "kb")]


def found_at(path: Path, largest: int | None = None) -> list[Case]:
    """Each solver file, and each brief of each TOML file, but none of over `largest` components."""
    if not path.exists():
        sys.exit(f"{path}: no such file or folder")
    cases = []
    for file in sorted(path.iterdir()) if path.is_dir() else [path]:
        if file.suffix in SOLVER_FILES:
            cases.append(Case(file.name, file, None))
        elif file.suffix == ".toml" and not (
            largest and (Case("", file, "main").size or 0) > largest
        ):
            briefs = briefs_of(file)
            cases += [
                Case(file.name if len(briefs) == 1 else f"{file.name} {b}", file, b) for b in briefs
            ]
    return sorted(cases, key=lambda case: case.size or 0)
