"""Ranks the pairs of Sanzo Wada's colour combinations by the Ou-Luo score, against random pairs.

The file is `colors.json` of mattdesl/dictionary-of-colour-combinations. The score is written out
here apart from the product's, and a unit test holds the product to values that this gives.
"""

import argparse
import json
import math
import statistics
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from itertools import accumulate, combinations
from pathlib import Path

from bench.common import table

# Lightness, chroma, and hue in radians.
Lch = tuple[float, float, float]
Pair = tuple[int, int]

# Linear sRGB to XYZ, and the white D65.
TO_XYZ = (
    (0.4124564, 0.3575761, 0.1804375),
    (0.2126729, 0.7151522, 0.0721750),
    (0.0193339, 0.1191920, 0.9503041),
)
WHITE = (0.95047, 1.0, 1.08883)


def polar(lightness: float, a: float, b: float) -> Lch:
    return lightness, math.hypot(a, b), math.atan2(b, a) % math.tau


def from_srgb(rgb: list[int]) -> Lch:
    shares = [value / 255 for value in rgb]
    linear = [v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in shares]
    ratios = [
        sum(k * v for k, v in zip(row, linear, strict=True)) / white
        for row, white in zip(TO_XYZ, WHITE, strict=True)
    ]
    x, y, z = (math.cbrt(t) if t > 216 / 24389 else (24389 / 27 * t + 16) / 116 for t in ratios)
    return polar(116 * y - 16, 500 * (x - y), 200 * (y - z))


def hue_effect(lightness: float, chroma: float, hue: float) -> float:
    x = (90 - math.degrees(hue)) / 10
    of_hue = -0.08 - 0.14 * math.sin(hue + math.radians(50)) - 0.07 * math.cos(2 * hue)
    of_yellow = (0.22 * lightness - 12.8) / 10 * math.exp(x - math.exp(x))
    return (0.5 + 0.5 * math.tanh(-2 + 0.5 * chroma)) * (of_hue + of_yellow)


def harmony(one: Lch, other: Lch) -> float:
    (l1, c1, h1), (l2, c2, h2) = one, other
    hue_step = 2 * math.sqrt(c1 * c2) * math.sin((h1 - h2) / 2)
    chromatic = 0.04 + 0.53 * math.tanh(0.8 - 0.045 * math.hypot(hue_step, (c1 - c2) / 1.46))
    of_sum = 0.28 + 0.54 * math.tanh(-3.88 + 0.029 * (l1 + l2))
    of_step = 0.14 + 0.15 * math.tanh(-2 + 0.2 * abs(l1 - l2))
    return chromatic + of_sum + of_step + hue_effect(*one) + hue_effect(*other)


def wins(chosen: list[Pair], scores: dict[Pair, float], odds: dict[Pair, int]) -> str:
    """How often a chosen pair outscores one drawn with these odds, with a 95% interval."""
    ranked = sorted(scores, key=scores.__getitem__)
    values = [scores[pair] for pair in ranked]
    below = [0, *accumulate(odds[pair] for pair in ranked)]
    shares = [
        (below[bisect_left(values, scores[p])] + below[bisect_right(values, scores[p])])
        / (2 * below[-1])
        for p in chosen
    ]
    margin = 1.96 * statistics.stdev(shares) / math.sqrt(len(shares))
    return f"{statistics.mean(shares):.1%} ± {margin:.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.harmony", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--d50", action="store_true", help="take the file's Lab values, not sRGB")
    args = parser.parse_args()
    records = json.loads(args.file.read_text(encoding="utf-8"))
    colours = [polar(*each["lab"]) if args.d50 else from_srgb(each["rgb"]) for each in records]
    scores = {
        (a, b): harmony(colours[a], colours[b]) for a, b in combinations(range(len(colours)), 2)
    }
    plates: dict[int, list[int]] = defaultdict(list)
    for number, record in enumerate(records):
        for plate in record["combinations"]:
            plates[plate].append(number)
    rows = [["any two colours", len(scores), f"{statistics.mean(scores.values()):.2f}", "", ""]]
    for name, most in (("two-colour combinations", 2), ("within any combination", 4)):
        chosen = [p for own in plates.values() if len(own) <= most for p in combinations(own, 2)]
        uses = Counter(colour for pair in chosen for colour in pair)
        mean = f"{statistics.mean(scores[pair] for pair in chosen):.2f}"
        even = wins(chosen, scores, dict.fromkeys(scores, 1))
        as_used = wins(chosen, scores, {(a, b): uses[a] * uses[b] for a, b in scores})
        rows.append([name, len(chosen), mean, even, as_used])
    header = ["pairs", "count", "mean score", "beats a random pair", "beats a reshuffled pair"]
    print(table(header, rows))


if __name__ == "__main__":
    main()
