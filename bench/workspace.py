"""How quickly the workspace answers keys, measured on the real binary in a pseudo-terminal.

A time runs from writing a key to reading the last byte of the frame that answers it. Each key is
pressed once the screen has been still for a moment, on a store on disk, at 160x48.
"""

import math
import random
import statistics
import tempfile
from pathlib import Path

from bench import common, generate
from bench.common import Row, milliseconds
from bench.terminal import Workspace

DOWN = "\x1b[B"
RIGHT = "\x1b[C"
LEFT = "\x1b[D"
PAGE_DOWN = "\x1b[6~"
ENTER = "\r"
ESC = "\x1b"
BACKSPACE = "\x7f"
FIND = "\x06"
PIN = "p"
BAN = "x"
UNDO = "u"

SCROLL_KEYS = [DOWN] * 40 + [PAGE_DOWN] * 20
SEARCH_KEYS = [*"g12 c3", *[BACKSPACE] * 6, *"1x2", *[BACKSPACE] * 3] * 2
STARTS = 10
# How long to wait for more frames after a key that starts no work, and after a first frame.
QUIET_AFTER_KEY = 0.02
QUIET_AFTER_START = 0.001


def summary_row(what: str, times: list[float]) -> Row:
    median = statistics.median(times)
    percentile = statistics.quantiles(times, n=20, method="inclusive")[-1]
    return [what, str(len(times)), milliseconds(median, 1), milliseconds(percentile, 1)]


def name_of_brief(croquis: Path, store: Path, brief: str) -> str:
    records = common.run([croquis, "list", "briefs", "--json", "--store", store]).json()
    names: dict[str, str] = {record["id"]: record["name"] for record in records}
    return names[brief]


def composing_rows(croquis: Path, store: Path, brief: str, repeats: int) -> list[Row]:
    """Goes down the groups of a brief. In each it pins or bans a part, and undoes that."""
    workspace = Workspace(croquis, store)
    workspace.wait_for_start()
    workspace.press(f"b{name_of_brief(croquis, store, brief)}{ENTER}")

    chance = random.Random(1)
    moves = []
    changes = []
    for _ in range(repeats):
        moves.append(workspace.press(DOWN).to_frame)
        workspace.press(RIGHT + DOWN * chance.randrange(2))
        changes.append(workspace.press(chance.choice([PIN, BAN])))
        changes.append(workspace.press(UNDO))
        workspace.press(LEFT)
    workspace.close()

    to_frame = [change.to_frame for change in changes]
    to_options = [change.to_options or math.inf for change in changes]
    return [
        # The store now remembers the brief, so each start opens on it.
        summary_row(f"{brief}: first frame", time_starts(croquis, store)),
        summary_row(f"{brief}: move to frame", moves),
        summary_row(f"{brief}: pin, ban or undo to frame", to_frame),
        summary_row(f"{brief}: pin, ban or undo to exact options", to_options),
    ]


def time_starts(croquis: Path, store: Path) -> list[float]:
    times = []
    for _ in range(STARTS):
        workspace = Workspace(croquis, store)
        times.append(workspace.wait_for_start(QUIET_AFTER_START).to_frame)
        workspace.close()
    return times


def time_keys(workspace: Workspace, keys: list[str]) -> list[float]:
    return [workspace.press(key, QUIET_AFTER_KEY).to_frame for key in keys]


def browsing_rows(croquis: Path, scratch: Path, components: int) -> list[Row]:
    """Scrolls and searches the lists of a large generated catalog."""
    store = scratch / "large"
    source = generate.write(scratch, "loose", components, seed=1)
    common.run([croquis, "import", "--empty", "--store", store, source])

    workspace = Workspace(croquis, store)
    workspace.wait_for_start(QUIET_AFTER_START)
    # Esc stops the search for variants, whose spinner would be taken for answers to keys.
    workspace.press(ESC)

    times = {}
    for place, screen_key in (("parts", "1"), ("catalog", "6")):
        workspace.press(screen_key)
        times[f"scroll the {place}"] = time_keys(workspace, SCROLL_KEYS)
        workspace.press("/")
        times[f"search the {place}"] = time_keys(workspace, SEARCH_KEYS)
        workspace.press(ESC)

    workspace.press(FIND)
    times["find any record"] = time_keys(workspace, SEARCH_KEYS)
    workspace.close()

    return [summary_row(f"{components:,} components: {what}", times[what]) for what in times]


def main() -> None:
    parser = common.argument_parser("bench.workspace", __doc__)
    parser.add_argument("--brief", default="office-suit", help="a bundled brief")
    parser.add_argument("--repeats", type=int, default=25, help="how many parts to pin or ban")
    parser.add_argument("--components", type=int, default=15000, help="of the large catalog")
    args = parser.parse_args()
    croquis = common.find_binary(args.croquis)

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rows = composing_rows(croquis, scratch / "bundled", args.brief, args.repeats)
        rows += browsing_rows(croquis, scratch, args.components)
    print(common.table(["what", "times", "median, ms", "95th percentile, ms"], rows))


if __name__ == "__main__":
    main()
