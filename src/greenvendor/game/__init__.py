"""The classroom game: run a firm for some seasons, on the same luck as the rest of the class."""

from greenvendor.game._debrief import Debrief
from greenvendor.game._game import Game
from greenvendor.game._screen import play

__all__ = ["Debrief", "Game", "play"]
