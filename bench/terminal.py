"""Runs the workspace in a pseudo-terminal, presses keys, and times the frames that answer them."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import sys
import termios
import time
from dataclasses import dataclass
from pathlib import Path

import pyte

COLUMNS = 160
ROWS = 48
# Every frame ends by hiding the cursor, or by showing and placing it.
FRAME_END = re.compile(rb"\x1b\[\?25l|\x1b\[\?25h(?:\x1b\[\d+;\d+H)?")
# The parts pane counts its options only when none is undecided.
OPTION_COUNTS = re.compile(r"\d+ open · \d+ forced")
# The screen has settled when nothing is drawn for this long. A turn of the spinner is shorter.
QUIET_SECONDS = 0.2
MAX_WAIT_SECONDS = 5
READ_SIZE = 1 << 16


@dataclass(frozen=True)
class Frame:
    """The bytes of one frame, and how many seconds after the key the last of them came."""

    seconds: float
    content: bytes


@dataclass(frozen=True)
class Latency:
    """The seconds to the first frame, and to the first with exact options if there was one."""

    to_frame: float
    to_options: float | None


class Workspace:
    """A running workspace, with an emulated screen that shows what it has drawn."""

    def __init__(self, croquis: Path, store: Path) -> None:
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.stream = pyte.ByteStream(self.screen)
        self.terminal, child_end = pty.openpty()
        fcntl.ioctl(child_end, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))

        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            [croquis, "--store", store],
            stdin=child_end,
            stdout=child_end,
            env={"TERM": "xterm-256color"},
            start_new_session=True,
        )
        os.close(child_end)

    def wait_for_start(self, quiet: float = QUIET_SECONDS) -> Latency:
        return self.watch(self.started, quiet)

    def press(self, keys: str, quiet: float = QUIET_SECONDS) -> Latency:
        pressed = time.perf_counter()
        os.write(self.terminal, keys.encode())
        return self.watch(pressed, quiet)

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()
        os.close(self.terminal)

    def watch(self, since: float, quiet: float) -> Latency:
        """Times the frames that come until nothing is drawn for `quiet` seconds."""
        frames, unfinished = self.read_frames(since, quiet)
        if not frames:
            sys.exit("the workspace drew nothing:\n" + "\n".join(self.screen.display))

        # Emulating the screen is slow, so it waits until all frames have been timed.
        to_options = None
        for frame in frames:
            self.stream.feed(frame.content)
            if to_options is None and OPTION_COUNTS.search(self.screen.display[-2]):
                to_options = frame.seconds
        self.stream.feed(unfinished)

        return Latency(frames[0].seconds, to_options)

    def read_frames(self, since: float, quiet: float) -> tuple[list[Frame], bytes]:
        """The whole frames that come, and any bytes after the last of them."""
        frames: list[Frame] = []
        pending = b""
        while self.has_output_within(quiet if frames else MAX_WAIT_SECONDS):
            pending += os.read(self.terminal, READ_SIZE)
            seconds = time.perf_counter() - since

            while end := FRAME_END.search(pending):
                frames.append(Frame(seconds, pending[: end.end()]))
                pending = pending[end.end() :]
            if frames and seconds > MAX_WAIT_SECONDS:
                break
        return frames, pending

    def has_output_within(self, seconds: float) -> bool:
        readable, _, _ = select.select([self.terminal], [], [], seconds)
        return bool(readable)
