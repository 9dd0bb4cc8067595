"""Times importing and exporting generated catalogs, and gives the peak memory of each command."""

import shutil
import tempfile
from pathlib import Path

from bench import common, generate
from bench.common import Command, Run

REPEATS = 3
# A sheet of this size is within the limit on a file, and far past the limit on cells.
OVERSIZED_SHEET_BYTES = 30_000_000
ERROR_STATUS = 1


def import_into_new_store(croquis: Path, source: Path, store: Path) -> Run:
    shutil.rmtree(store, ignore_errors=True)
    return common.run([croquis, "import", source, "--empty", "--store", store])


def measure_catalog(croquis: Path, components: int, scratch: Path) -> dict[str, Run]:
    """The median run of each job, on a catalog with as many rules as components."""
    source = common.in_another_process(generate.write, scratch, "loose", components, 0)
    store = scratch / "store"
    first_import = common.median_of(lambda: import_into_new_store(croquis, source, store), REPEATS)
    runs = {"import TOML into an empty store": first_import}

    sheet = scratch / "components.xlsx"
    jobs: dict[str, Command] = {
        "open the store and list its briefs": ["list", "briefs"],
        "export as text": ["export", "-o", scratch / "text"],
        "export the components as `.xlsx`": ["export", "-o", sheet],
        "import that sheet again": ["import", sheet],
        "export the model as `.lp`": ["export", "--brief", generate.BRIEF, "-o", scratch / "a.lp"],
    }
    for job, arguments in jobs.items():
        runs[job] = common.median_run([croquis, *arguments, "--store", store], REPEATS)
    return runs


def measure_refusal(croquis: Path, scratch: Path) -> Run:
    """Imports a sheet that has too many cells."""
    sheet = scratch / "oversized.csv"
    row = "a,b,1,2\n"
    with sheet.open("w", encoding="utf-8") as file:
        file.write("group,id,cost,minutes\n")
        file.writelines(row for _ in range(OVERSIZED_SHEET_BYTES // len(row)))

    command: Command = [croquis, "import", sheet, "--empty", "--store", scratch / "store"]
    return common.run(command, statuses=[ERROR_STATUS])


def time_and_memory(run: Run) -> str:
    return f"{run.seconds:.2f} s, {run.peak_megabytes:.0f} MB"


def main() -> None:
    parser = common.argument_parser("bench.files", __doc__)
    parser.add_argument("--components", type=int, nargs="+", default=[1500, 15000])
    args = parser.parse_args()
    croquis = common.find_binary(args.croquis)

    columns = []
    for components in args.components:
        with tempfile.TemporaryDirectory() as folder:
            columns.append(measure_catalog(croquis, components, Path(folder)))

    header = ["job", *(f"{components:,} components" for components in args.components)]
    rows = [[job, *(time_and_memory(runs[job]) for runs in columns)] for job in columns[0]]
    print(common.table(header, rows))

    with tempfile.TemporaryDirectory() as folder:
        refusal = measure_refusal(croquis, Path(folder))
    print(f"\nRefusing a 30 MB sheet with too many cells: {time_and_memory(refusal)}")


if __name__ == "__main__":
    main()
