"""The colours of figures, by meaning. Those that pages share are as in static/css/base.css."""

PALETTE = {
    "ink": "#1b2733",
    "muted": "#52606d",
    "edge": "#7b8794",
    "line": "#d9dfe5",
    "grid": "#edf0f3",
    "paper": "#ffffff",
    "accent": "#0b6660",
    "warning": "#8a5200",
    "left": "#c0262d",
    "right": "#1d5fb8",
    "band": "#d5d9de",
    "none": "#e3f1ea",
    "mild": "#fdeeb3",
    "moderate": "#f6b66b",
    "severe": "#6d2a6b",
    # Foot contact lightens from heel to swing, so that it reads in grey too.
    "H": "#12303f",
    "F": "#2a8078",
    "P": "#e3b448",
    "S": "#edf0f3",
    "C": "#66737f",
}


def rgb(colour: str) -> str:
    """A palette name, or a colour already written as #rrggbb."""
    return colour if colour.startswith("#") else PALETTE[colour]


def channels(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(rgb(colour)[1:])
    return red, green, blue


def text_on(colour: str) -> str:
    red, green, blue = channels(colour)
    return PALETTE["ink" if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else "paper"]
