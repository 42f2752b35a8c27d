"""The house style: paper, colours and type. Lengths are in points."""

from dataclasses import dataclass
from functools import cached_property

PAPERS = {"a4": (595.276, 841.89), "letter": (612.0, 792.0)}
MARGIN, TOP, BOTTOM, BAND = 40.0, 36.0, 50.0, 10.5
SMALLEST = 7.0

ACCENT = "#1F4E79"
INK, MUTED, RULE, SHADE, WHITE = "#1E2329", "#5F6973", "#D3D8DE", "#E6EAEF", "#FFFFFF"
CONCRETE = "#DEE2E6"
# Each tone's ink and ground.
TONES = {"good": ("#1E6B3F", "#E7F2EA"), "bad": ("#B02318", "#FBE9E7"), "warning": ("#7A5200", "#FDF3DA")}
_BLACK = "#000000"
_MINIMUM_CONTRAST = 4.5  # of text on its ground, WCAG 2.1 level AA


@dataclass(frozen=True)
class Font:
    size: float = 9.0
    weight: str = "regular"  # or "strong", or "light"
    italic: bool = False
    colour: str = INK


PARAGRAPHS = {
    "body": Font(9),
    "strong": Font(9, "strong"),
    "lead": Font(12),
    "prose": Font(10),
    "small": Font(8, colour=MUTED),
    "compact": Font(8.3),
    "fine": Font(7.5),
    "code": Font(8.5),
}


def _channels(colour: str) -> list[int]:
    return [int(colour[start : start + 2], 16) for start in (1, 3, 5)]


def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with that share of `other` stirred in."""
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + "".join(f"{round(a + share * (b - a)):02X}" for a, b in pairs)


def _luminance(colour: str) -> float:
    red, green, blue = (
        c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in _channels(colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _is_readable(ink: str, ground: str) -> bool:
    darker, lighter = sorted(map(_luminance, (ink, ground)))
    return (lighter + 0.05) / (darker + 0.05) >= _MINIMUM_CONTRAST


def _tint_of(colour: str) -> str:
    """Pale enough for grey text."""
    tints = (mixed(colour, WHITE, percent / 100) for percent in range(89, 101))
    return next(tint for tint in tints if _is_readable(MUTED, tint))


@dataclass(frozen=True)
class Palette:
    """The maker's colour, and the shades that follow from it."""

    band: str = ACCENT

    @cached_property
    def accent(self) -> str:
        """For headings and rules: a pale colour is darkened until it can be read on white and on `tint`."""
        shades = (mixed(self.band, _BLACK, step / 20) for step in range(21))
        return next(shade for shade in shades if _is_readable(shade, _tint_of(shade)))

    @cached_property
    def tint(self) -> str:
        return _tint_of(self.accent)

    @cached_property
    def on_band(self) -> str:
        """For text on the maker's own colour. White or black can be read on any colour."""
        return next(ink for ink in (WHITE, INK, _BLACK) if _is_readable(ink, self.band))

    @cached_property
    def muted_on_band(self) -> str:
        softer = mixed(self.band, self.on_band, 0.9)
        return softer if _is_readable(softer, self.band) else self.on_band
