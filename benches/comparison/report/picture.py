"""One SVG picture: a line for each suite, with a mark at the ratio of each workload."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape

from .figures import geometric_mean
from .standings import Standing

WIDTH, LEFT, RIGHT, TOP, LINE, BOTTOM = 860, 250, 780, 62, 32, 58
WIN, LOSS, INK, FAINT = "#1f6fb2", "#c8372d", "#24292f", "#6e7781"
OUTLINES = {
    "": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
    ">": "m-4 -4.5l9 4.5l-9 4.5z",
    "<": "m4 -4.5l-9 4.5l9 4.5z",
}


def text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def rule(x: float, top: float, bottom: float, colour: str, width: float = 1) -> str:
    return f'<path d="M{x:.1f} {top}V{bottom}" stroke="{colour}" stroke-width="{width}"/>'


def mark(x: float, y: float, relation: str, colour: str, title: str) -> str:
    shape = f'd="M{x:.1f} {y:.1f}{OUTLINES[relation]}" fill="{colour}" fill-opacity=".7"'
    return f"<path {shape}><title>{escape(title)}</title></path>"


def strip(
    title: str, races: Sequence[Standing], y: float, place: Callable[[float], float]
) -> Iterator[str]:
    leads = sorted(((r.lead, r.label) for r in races if r.lead), key=lambda pair: pair[0].value)
    mean = geometric_mean([lead for lead, _ in leads])
    yield text(LEFT - 12, y + 4, title, "end")
    yield text(WIDTH - 16, y + 4, mean.plain(), "end", 'font-weight="bold"')
    # Neighbours lie at different heights, so that none hides another.
    heights = (0, -7, 7, -3.5, 3.5) if len(leads) > 15 else (0, -5, 5)
    for index, (lead, label) in enumerate(leads):
        colour, height = LOSS if lead.value < 1 else WIN, y + heights[index % len(heights)]
        yield mark(place(lead.value), height, lead.relation, colour, f"{label}: {lead.plain()}")
    yield rule(place(mean.value), y - 12, y + 12, INK, 2)


def draw(groups: Mapping[str, Sequence[Standing]]) -> str:
    exponents = [math.log10(r.lead.value) for races in groups.values() for r in races if r.lead]
    low, high = min([-0.5, *exponents]) - 0.15, max([2, *exponents]) + 0.15
    bottom = TOP + LINE * len(groups)

    def place(value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(value) - low) / (high - low)

    size = f'width="{WIDTH}" height="{bottom + BOTTOM}"'
    font = f'font-family="Helvetica, Arial, DejaVu Sans, sans-serif" font-size="13" fill="{INK}"'
    faint = f'fill="{FAINT}" font-size="12"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {bottom + BOTTOM}" {font}>',
        f'<rect {size} fill="white"/>',
        text(
            16,
            26,
            "The fastest peer's time over pidlin's, on one thread",
            style='font-size="16" font-weight="bold"',
        ),
        f'<rect x="{LEFT}" y="{TOP}" width="{place(1) - LEFT:.1f}" height="{bottom - TOP}" fill="#fbeeed"/>',
        text(place(1) - 6, TOP - 8, "slower", "end", faint),
        text(place(1) + 6, TOP - 8, "faster", "start", faint),
        text(WIDTH - 16, TOP - 8, "mean", "end", faint),
    ]
    for exponent in range(math.ceil(low), math.floor(high) + 1):
        x = place(10**exponent)
        parts.append(rule(x, TOP, bottom, "#d8dee4" if exponent else FAINT))
        parts.append(text(x, bottom + 16, f"{10**exponent:g}×", "middle"))
    for index, (title, races) in enumerate(groups.items()):
        parts += strip(title, races, TOP + LINE * (index + 0.5), place)
    legend = "A dot is a workload, and a bar the geometric mean. A triangle is a bound, since one side was stopped."
    parts += [text(WIDTH / 2, bottom + 44, legend, "middle", faint), "</svg>\n"]
    return "\n".join(parts)
