"""Colours and styles. Every product colour is light, so that black text reads on it."""

from ..domain.lots import Floor
from ..domain.problem import Problem
from ..sheets.page import Style

NAVY = "#1F3A5F"
INK = "#222222"
GREY = "#5F6B7A"
RED = "#B3261E"
WHITE = "#FFFFFF"
LINE = "#D5DAE1"
IDLE = "#F3F5F7"
DOWN = "#B8BEC6"
CHANGEOVER = "#4B4460"
GOOD = "#DDF0E3"
WARNING = "#FFF1C9"
BAD = "#FBDAD5"
MIXED = "#FFF1C9"
LINK = "#0B57D0"
SERIES = ("#9AA3AE", "#4477AA", "#EE8866")

PLAIN = Style()
CENTRED = Style(align="center")
TITLE = Style(colour=NAVY, bold=True, size=16)
HEADING = Style(colour=NAVY, bold=True)
ALARM = Style(colour=RED, bold=True)
QUIET = Style(colour=GREY)
HEADER = Style(fill=NAVY, colour=WHITE, bold=True)
WHOLE = "#,##0"
PERCENT = "0.0%"
DECIMAL = "0.00"

# Paul Tol's "light" scheme, made for labelled cells and distinct under the common kinds of colour blindness.
_HUES = ("#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00")
_TINTS = (0, 0.5, 0.25, 0.7, -0.1, 0.38, 0.6)  # Shares of white, or of black below zero. Neighbours differ most.
_DARK = 0.18  # Below this luminance, white text has more contrast than black.


def product_styles(problem: Problem | Floor) -> dict[str, Style]:
    """A product's colour follows its row on the Products sheet, so it is the same everywhere."""
    styles = {}
    for at, product in enumerate(problem.products):
        fill = (product.colour or _colour_of_row(at)).upper()
        text = WHITE if _luminance(fill) < _DARK else None
        styles[product.name] = Style(fill=fill, colour=text, align="center")
    return styles


def _colour_of_row(at: int) -> str:
    lap, hue = divmod(at, len(_HUES))
    return _tinted(_HUES[hue], _TINTS[lap % len(_TINTS)])


def _channels(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def _tinted(colour: str, tint: float) -> str:
    towards = 255 if tint > 0 else 0
    return "#" + bytes(round(channel + abs(tint) * (towards - channel)) for channel in _channels(colour)).hex()


def _luminance(colour: str) -> float:
    weights = zip((0.2126, 0.7152, 0.0722), _channels(colour), strict=True)
    return float(sum(weight * (channel / 255) ** 2.2 for weight, channel in weights))
