"""Ranks the pairs of Sanzo Wada's colour combinations by the Ou-Luo score, against random pairs.

The file is `colors.json` of mattdesl/dictionary-of-colour-combinations. The score here shares no
code with the one in Croquis, and a unit test there compares the two.
"""

import argparse
import json
import math
import statistics
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from itertools import accumulate, combinations
from pathlib import Path
from typing import Any, NamedTuple

from bench.common import Row, table

# Two colours, by their places in the file.
Pair = tuple[int, int]

LINEAR_SRGB_TO_XYZ = (
    (0.4124564, 0.3575761, 0.1804375),
    (0.2126729, 0.7151522, 0.0721750),
    (0.0193339, 0.1191920, 0.9503041),
)
D65_WHITE = (0.95047, 1.0, 1.08883)
# A 95% interval reaches this many standard errors to each side.
STANDARD_ERRORS = 1.96


class Lch(NamedTuple):
    """A CIELAB colour in polar form, with the hue in radians."""

    lightness: float
    chroma: float
    hue: float


def from_lab(lightness: float, a: float, b: float) -> Lch:
    return Lch(lightness, math.hypot(a, b), math.atan2(b, a) % math.tau)


def from_srgb(rgb: list[int]) -> Lch:
    linear = [remove_gamma(channel / 255) for channel in rgb]
    xyz = [sum(k * v for k, v in zip(row, linear, strict=True)) for row in LINEAR_SRGB_TO_XYZ]
    x, y, z = (compress(value / white) for value, white in zip(xyz, D65_WHITE, strict=True))
    return from_lab(116 * y - 16, 500 * (x - y), 200 * (y - z))


def remove_gamma(channel: float) -> float:
    """The inverse of the sRGB transfer function."""
    if channel <= 0.04045:
        return channel / 12.92
    return math.pow((channel + 0.055) / 1.055, 2.4)


def compress(ratio: float) -> float:
    """CIELAB's function f: a cube root that turns linear near black."""
    if ratio > 216 / 24389:
        return math.cbrt(ratio)
    return (24389 / 27 * ratio + 16) / 116


def hue_effect(colour: Lch) -> float:
    """What one colour adds to the score, whatever it is paired with."""
    lightness, chroma, hue = colour
    x = (90 - math.degrees(hue)) / 10
    of_hue = -0.08 - 0.14 * math.sin(hue + math.radians(50)) - 0.07 * math.cos(2 * hue)
    of_yellow = (0.22 * lightness - 12.8) / 10 * math.exp(x - math.exp(x))
    return (0.5 + 0.5 * math.tanh(-2 + 0.5 * chroma)) * (of_hue + of_yellow)


def harmony(one: Lch, other: Lch) -> float:
    """The two-colour score of Ou and Luo (2006)."""
    hue_step = 2 * math.sqrt(one.chroma * other.chroma) * math.sin((one.hue - other.hue) / 2)
    chroma_step = (one.chroma - other.chroma) / 1.46
    chromatic = 0.04 + 0.53 * math.tanh(0.8 - 0.045 * math.hypot(hue_step, chroma_step))

    of_sum = 0.28 + 0.54 * math.tanh(-3.88 + 0.029 * (one.lightness + other.lightness))
    of_step = 0.14 + 0.15 * math.tanh(-2 + 0.2 * abs(one.lightness - other.lightness))

    return chromatic + of_sum + of_step + hue_effect(one) + hue_effect(other)


def win_rate(chosen: list[Pair], scores: dict[Pair, float], odds: dict[Pair, int]) -> str:
    """How often a chosen pair outscores one drawn with these odds, with a 95% interval."""
    ranked = sorted(scores, key=lambda pair: scores[pair])
    ranked_scores = [scores[pair] for pair in ranked]
    odds_below = [0, *accumulate(odds[pair] for pair in ranked)]

    shares = []
    for pair in chosen:
        beaten = odds_below[bisect_left(ranked_scores, scores[pair])]
        beaten_or_tied = odds_below[bisect_right(ranked_scores, scores[pair])]
        # A tie counts as half a win.
        shares.append((beaten + beaten_or_tied) / (2 * odds_below[-1]))

    margin = STANDARD_ERRORS * statistics.stdev(shares) / math.sqrt(len(shares))
    return f"{statistics.mean(shares):.1%} ± {margin:.1%}"


def wadas_pairs(records: list[Any], max_colours: int) -> list[Pair]:
    """The pairs within each of Wada's combinations of up to `max_colours` colours."""
    members: dict[int, list[int]] = defaultdict(list)
    for colour, record in enumerate(records):
        for combination in record["combinations"]:
            members[combination].append(colour)

    pairs: list[Pair] = []
    for colours in members.values():
        if len(colours) <= max_colours:
            pairs += combinations(colours, 2)
    return pairs


def summary_row(title: str, chosen: list[Pair], scores: dict[Pair, float]) -> Row:
    mean = statistics.mean(scores[pair] for pair in chosen)
    even_odds = dict.fromkeys(scores, 1)

    # A reshuffled pair draws each colour as often as the chosen pairs use it.
    uses = Counter(colour for pair in chosen for colour in pair)
    reshuffled_odds = {(a, b): uses[a] * uses[b] for a, b in scores}

    return [
        title,
        str(len(chosen)),
        f"{mean:.2f}",
        win_rate(chosen, scores, even_odds),
        win_rate(chosen, scores, reshuffled_odds),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.harmony", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--d50", action="store_true", help="take the file's Lab values, not sRGB")
    args = parser.parse_args()

    records = json.loads(args.file.read_text(encoding="utf-8"))
    if args.d50:
        colours = [from_lab(*record["lab"]) for record in records]
    else:
        colours = [from_srgb(record["rgb"]) for record in records]
    pairs = combinations(range(len(colours)), 2)
    scores = {(a, b): harmony(colours[a], colours[b]) for a, b in pairs}

    header = ["pairs", "count", "mean score", "beats a random pair", "beats a reshuffled pair"]
    rows = [
        ["any two colours", str(len(scores)), f"{statistics.mean(scores.values()):.2f}", "", ""],
        summary_row("two-colour combinations", wadas_pairs(records, max_colours=2), scores),
        summary_row("within any combination", wadas_pairs(records, max_colours=4), scores),
    ]
    print(table(header, rows))


if __name__ == "__main__":
    main()
