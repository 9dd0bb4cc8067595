"""How quickly the workspace answers keys, measured on the real binary in a pseudo-terminal.

A time runs from writing a key to reading the last byte of the frame that answers it. Each key is
pressed once the screen has been still for a moment, on a store on disk, at 160x48.
"""

import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import pyte

from bench import generate
from bench.common import binary, parser, run, table

COLUMNS, ROWS = 160, 48
# Every frame ends by hiding the cursor, or by showing and placing it.
FRAME_END = re.compile(rb"\x1b\[\?25l|\x1b\[\?25h(?:\x1b\[\d+;\d+H)?")
# The parts pane counts its options only when none is undecided.
EXACT = re.compile(r"\d+ open · \d+ forced")
# Longer than a turn of the spinner.
STILL = 0.2
DOWN, RIGHT, LEFT, ENTER, ESC, BACKSPACE = "\x1b[B", "\x1b[C", "\x1b[D", "\r", "\x1b", "\x7f"
PAGE_DOWN, FIND = "\x1b[6~", "\x06"


@dataclass(frozen=True)
class Answer:
    """Seconds to the first frame, and to the first with exact options, if there was one."""

    frame: float
    exact: float | None


class Workspace:
    def __init__(self, croquis: Path, store: Path) -> None:
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.stream = pyte.ByteStream(self.screen)
        self.terminal, other_end = pty.openpty()
        fcntl.ioctl(other_end, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            [croquis, "--store", store],
            stdin=other_end,
            stdout=other_end,
            env={"TERM": "xterm-256color"},
            start_new_session=True,
        )
        os.close(other_end)

    def watch(self, since: float, still: float = STILL, longest: float = 5) -> Answer:
        """Reads until the screen is still, and only then spends time on what was read."""
        frames: list[tuple[float, bytes]] = []
        pending = b""
        while select.select([self.terminal], [], [], still if frames else longest)[0]:
            pending += os.read(self.terminal, 1 << 16)
            seconds = time.perf_counter() - since
            while end := FRAME_END.search(pending):
                frames.append((seconds, pending[: end.end()]))
                pending = pending[end.end() :]
            if frames and seconds > longest:
                break
        if not frames:
            sys.exit("the workspace drew nothing:\n" + "\n".join(self.screen.display))
        exact = None
        for seconds, frame in frames:
            self.stream.feed(frame)
            if exact is None and EXACT.search(self.screen.display[-2]):
                exact = seconds
        self.stream.feed(pending)
        return Answer(frames[0][0], exact)

    def press(self, key: str, still: float = STILL) -> Answer:
        since = time.perf_counter()
        os.write(self.terminal, key.encode())
        return self.watch(since, still)

    def frames(self, keys: Iterable[str]) -> list[float]:
        """The times of keys that start no work."""
        return [self.press(key, still=0.02).frame for key in keys]

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()
        os.close(self.terminal)


def row(what: str, seconds: list[float], target: int) -> list[object]:
    percentile = statistics.quantiles(seconds, n=20, method="inclusive")[-1]
    figures = (f"{1000 * figure:.1f}" for figure in (statistics.median(seconds), percentile))
    return [what, len(seconds), *figures, target]


def composing(croquis: Path, store: Path, brief: str, repeats: int) -> list[list[object]]:
    workspace = Workspace(croquis, store)
    workspace.watch(workspace.started)
    name = next(
        each["name"]
        for each in run([croquis, "list", "briefs", "--json", "--store", store]).json()
        if each["id"] == brief
    )
    workspace.press(f"b{name}{ENTER}")
    moves, changes, chance = [], [], random.Random(1)
    for _ in range(repeats):
        moves.append(workspace.press(DOWN).frame)
        workspace.press(RIGHT + DOWN * chance.randrange(2))
        changes += [workspace.press(key) for key in (chance.choice("px"), "u")]
        workspace.press(LEFT)
    workspace.close()
    starts = []
    for _ in range(10):
        workspace = Workspace(croquis, store)
        starts.append(workspace.watch(workspace.started, still=0.001).frame)
        workspace.close()
    exact = [change.exact or float("inf") for change in changes]
    return [
        row(f"{brief}: first frame", starts, 100),
        row(f"{brief}: move to frame", moves, 16),
        row(f"{brief}: pin, ban or undo to frame", [change.frame for change in changes], 16),
        row(f"{brief}: pin, ban or undo to exact options", exact, 100),
    ]


def browsing(croquis: Path, folder: Path, components: int) -> list[list[object]]:
    source = generate.write(folder, "loose", components, 1)
    run([croquis, "import", "--empty", "--store", folder / "large", source])
    workspace = Workspace(croquis, folder / "large")
    workspace.watch(workspace.started, still=0.001)
    scroll = [DOWN] * 40 + [PAGE_DOWN] * 20
    search = [*"g12 c3", *[BACKSPACE] * 6, *"1x2", *[BACKSPACE] * 3] * 2
    # Esc stops the search for variants, whose spinner would be taken for answers to keys.
    workspace.press(ESC)
    rows = []
    for place, key in (("parts", "1"), ("catalog", "6")):
        workspace.press(key)
        rows.append(
            row(f"{components:,} components: scroll the {place}", workspace.frames(scroll), 16)
        )
        workspace.press("/")
        rows.append(
            row(f"{components:,} components: search the {place}", workspace.frames(search), 16)
        )
        workspace.press(ESC)
    workspace.press(FIND)
    rows.append(row(f"{components:,} components: find any record", workspace.frames(search), 16))
    workspace.close()
    return rows


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--brief", default="office-suit", help="a bundled brief")
    options.add_argument("--repeats", type=int, default=25, help="how many parts to pin or ban")
    options.add_argument("--components", type=int, default=15000)
    arguments = options.parse_args()
    croquis = binary(arguments.croquis)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = composing(croquis, folder / "bundled", arguments.brief, arguments.repeats)
        rows += browsing(croquis, folder, arguments.components)
    print(table(["what", "times", "median, ms", "95th percentile, ms", "target, ms"], rows))


if __name__ == "__main__":
    main()
