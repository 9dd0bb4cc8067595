"""The problems of a folder, and how Croquis is asked to solve each."""

import re
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from bench.common import BUNDLED_KB, Command, in_another_process, run

SOLVER_FILE_SUFFIXES = (".cnf", ".wcnf", ".opb")
# Generated knowledge bases are named FAMILY-COMPONENTS-SEED.
GENERATED_NAME = re.compile(r"[a-z]+-(\d+)-\d+")


@dataclass(frozen=True)
class Case:
    """One problem: a brief of a knowledge base, or a solver file."""

    name: str
    path: Path
    # None for a solver file.
    brief: str | None

    @property
    def size(self) -> int:
        """The number of components, or 0 if the file's name does not give it."""
        return size_in_name(self.path) if self.brief else 0

    @property
    def category(self) -> str:
        """The heading under which its results are averaged."""
        if self.size:
            return f"{self.size:,} components"
        return "briefs" if self.brief else "solver files"

    @property
    def arguments(self) -> Command:
        """What names this problem on the command line of Croquis."""
        return [self.brief, "--kb", self.path] if self.brief else [self.path]

    def solve_command(self, croquis: Path, time_limit: float) -> Command:
        return [croquis, "solve", *self.arguments, "--json", "--time-limit", str(time_limit)]

    def solver_file(self, croquis: Path, scratch: Path) -> Path:
        """The problem as a file that a peer can read. A brief is exported into `scratch`."""
        if self.brief is None:
            return self.path

        model = scratch / "model.opb"
        model.unlink(missing_ok=True)
        run([croquis, "export", "--kb", self.path, "--brief", self.brief, "-o", model])
        return model


def size_in_name(path: Path) -> int:
    match = GENERATED_NAME.fullmatch(path.stem)
    return int(match[1]) if match else 0


def read_briefs(path: Path) -> list[str]:
    """The ids of the briefs of a knowledge base, which is a file or a folder."""
    files = sorted(path.rglob("*.toml")) if path.is_dir() else [path]
    briefs: list[str] = []
    for file in files:
        records = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        briefs += records.get("brief", {})
    return briefs


def bundled() -> list[Case]:
    briefs = in_another_process(read_briefs, BUNDLED_KB)
    return [Case(brief, BUNDLED_KB, brief) for brief in briefs]


def found_at(path: Path, max_components: int | None = None) -> list[Case]:
    """Each solver file and each brief of each TOML file at `path`, smallest first."""
    if not path.exists():
        sys.exit(f"{path}: no such file or folder")

    files = sorted(path.iterdir()) if path.is_dir() else [path]
    cases = []
    for file in files:
        is_too_large = max_components and size_in_name(file) > max_components
        if file.suffix in SOLVER_FILE_SUFFIXES:
            cases.append(Case(file.name, file, None))
        elif file.suffix == ".toml" and not is_too_large:
            cases += briefs_of_file(file)
    return sorted(cases, key=lambda case: case.size)


def briefs_of_file(file: Path) -> list[Case]:
    briefs = in_another_process(read_briefs, file)
    if len(briefs) == 1:
        return [Case(file.name, file, briefs[0])]
    return [Case(f"{file.name} {brief}", file, brief) for brief in briefs]
