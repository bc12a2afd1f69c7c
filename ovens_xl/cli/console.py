"""Where results are printed."""

from rich.console import Console

_PIPED_WIDTH = 200  # A file has no edge to wrap at.


def plain_console() -> Console:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    return console
