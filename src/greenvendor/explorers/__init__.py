"""Pictures with sliders, defined once and drawn in a notebook, on the site and in print."""

from greenvendor.explorers._controls import Choice, Slider
from greenvendor.explorers._explorer import Explorer
from greenvendor.explorers._laboratory.bench import Laboratory
from greenvendor.explorers._marks import (
    Area,
    Bars,
    Curve,
    Heatmap,
    Histogram,
    Points,
    Polygon,
    Rule,
    Steps,
    Text,
)
from greenvendor.explorers._view import Axis, Panel, Readout

__all__ = [
    "Area",
    "Axis",
    "Bars",
    "Choice",
    "Curve",
    "Explorer",
    "Heatmap",
    "Histogram",
    "Laboratory",
    "Panel",
    "Points",
    "Polygon",
    "Readout",
    "Rule",
    "Slider",
    "Steps",
    "Text",
]
