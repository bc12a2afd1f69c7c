"""Where the details of an unexpected error go, so that the user gets a sentence and not a traceback."""

import logging
import tempfile
from logging.handlers import RotatingFileHandler
from pathlib import Path

import platformdirs

from . import __version__

logger = logging.getLogger("ovens_xl")


def start_log() -> Path:
    """Send the package's log to a file and nowhere else: Excel for Mac shows anything on stderr as an error."""
    try:
        folder = platformdirs.user_log_path("OvenPlanner", appauthor=False, ensure_exists=True)
    except OSError:
        folder = Path(tempfile.gettempdir())
    handler = RotatingFileHandler(folder / "oven-planner.log", "a", 1_000_000, 1, "utf-8", delay=True)
    handler.setFormatter(logging.Formatter(f"%(asctime)s Oven Planner {__version__}: %(message)s"))
    for earlier in logger.handlers:
        earlier.close()
    logger.handlers, logger.propagate, logging.raiseExceptions = [handler], False, False
    return Path(handler.baseFilename)


def apology(error: BaseException) -> str:
    """Log the error, and return what to tell the user."""
    path = start_log()
    logger.error("unexpected error", exc_info=error)
    return f"Oven Planner met an unexpected error. The details are in {path}"
