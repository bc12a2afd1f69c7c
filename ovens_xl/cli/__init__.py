"""The ovens-xl command. Installed launchers import `run` from here."""

from .command import main, run

__all__ = ["main", "run"]
