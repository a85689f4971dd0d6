"""Draw panels with matplotlib, quickly enough to follow a slider."""

import io
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from greenvendor.explorers._shapes import Shape, Style
from greenvendor.explorers._view import Axis, Panel
from greenvendor.figures import PALE, use_style

# The darkest quarter of the scale is left out, so that dark marks show on every shade.
HEAT_SHADES = [to_hex(mpl.colormaps["cividis"](share)) for share in np.linspace(0.25, 1, 9)]
_HEAT_COLOURS = LinearSegmentedColormap.from_list("heat", HEAT_SHADES)
WIDTH_IN_PIXELS = 720
_WIDTH_INCHES, _PLOT_INCHES, _LINE_INCHES, _DPI = 7.5, 3.75, 0.1875, 144
_POINTS_PER_PIXEL = 0.75


class Picture:
    """Keeps the axes and legends as a bitmap, and paints only the marks at each move."""

    def __init__(self, caption: str = "") -> None:
        self._caption = "\n".join(textwrap.fill(line, 105) for line in caption.splitlines())
        self._furniture: object = None

    def png(self, panels: Sequence[Panel]) -> bytes:
        """The panels, side by side."""
        # Two dollar signs in a label are money, not mathematics.
        with mpl.rc_context({"text.parse_math": False}):
            use_style()
            furniture = [(panel.x, panel.y, panel.title, panel._legend) for panel in panels]
            if furniture != self._furniture:
                self._lay_out(panels)
                self._furniture = furniture
            self._canvas.restore_region(self._background)
            for axes, panel in zip(self._axes, panels, strict=True):
                for shape in panel._shapes:
                    artist = _artist(axes, shape)
                    axes.draw_artist(artist)
                    artist.remove()
        file, image = io.BytesIO(), Image.fromarray(np.asarray(self._canvas.buffer_rgba()))
        # A caption marks a still, which is stored; a live frame is wanted fast rather than small.
        if self._caption:
            image = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
        image.save(file, format="png", compress_level=9 if self._caption else 1)
        return file.getvalue()

    def _lay_out(self, panels: Sequence[Panel]) -> None:
        # Legends and the caption hang below the plots, so that a longer legend cannot move them.
        legends = [_legend(panel, len(panels)) for panel in panels]
        rows = max(math.ceil(len(legend["handles"]) / legend["ncols"]) for legend in legends)
        foot = _LINE_INCHES * (rows + len(self._caption.splitlines()) + 1)
        figure = Figure((_WIDTH_INCHES, _PLOT_INCHES + foot), _DPI)
        floor = foot / figure.get_figheight()
        figure.set_layout_engine("constrained", rect=(0, floor, 1, 1 - floor))
        self._canvas = FigureCanvasAgg(figure)
        self._axes = figure.subplots(1, len(panels), squeeze=False)[0]
        for column, (panel, legend) in enumerate(zip(panels, legends, strict=True)):
            _furnish(self._axes[column], panel, len(panels))
            if legend["handles"]:
                centre = (column + 0.55) / len(panels)
                figure.legend(loc="upper center", bbox_to_anchor=(centre, floor), **legend)
        figure.text(0.5, 0.008, self._caption, ha="center", va="bottom", fontsize=9)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(figure.bbox)


def _legend(panel: Panel, panel_count: int) -> dict[str, Any]:
    styles = [style for style in panel._legend if style.kind != "heat"]
    longest = max((len(style.label) for style in styles), default=0)
    columns = max(1, 96 // panel_count // (longest + 8))
    return {"handles": [_key(style) for style in styles], "ncols": columns, "fontsize": 9}


def _furnish(axes: Axes, panel: Panel, panel_count: int) -> None:
    axes.set_title(panel.title)
    axes.tick_params(labelsize=9.5 if panel_count == 1 else 8.5)
    for drawn, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        drawn.set_label_text(textwrap.fill(axis.label, 44), fontsize=10)
        ticks = axis.ticks()
        drawn.set_ticks(list(ticks), [textwrap.fill(text, 14) for text in ticks.values()])
        if not axis.names:
            drawn.grid(color=PALE, linewidth=0.6)
    axes.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
    if panel.y.names:
        axes.invert_yaxis()
    for style in panel._legend:
        if style.kind == "heat":
            ticks = Axis(style.label, *style.limits).ticks()
            scale = ScalarMappable(Normalize(*style.limits), _HEAT_COLOURS)
            strip = axes.inset_axes((0, 1.03, 1, 0.035))
            bar = axes.figure.colorbar(scale, cax=strip, location="top")
            bar.set_ticks(list(ticks), labels=list(ticks.values()), fontsize=8)
            bar.set_label(style.label, fontsize=9)


def _look(style: Style) -> dict[str, Any]:
    look: dict[str, Any] = {"color": style.colour, "alpha": style.opacity, "linewidth": 0}
    size = style.width * _POINTS_PER_PIXEL
    if style.kind == "line":
        look.update(linewidth=size, linestyle="--" if style.dashed else "-")
    elif style.kind == "points":
        look.update(marker="o", markersize=size, markeredgewidth=0)
    return look


def _key(style: Style) -> Artist:
    if style.kind in ("line", "points"):
        return Line2D([], [], label=style.label, **_look(style))
    return Patch(label=style.label, **_look(style))


def _artist(axes: Axes, shape: Shape) -> Artist:
    style, x, y = shape.style, shape.columns["x"], shape.columns["y"]
    if style.kind == "heat":
        values = shape.columns["value"].reshape(y.size - 1, x.size - 1)
        return axes.pcolormesh(x, y, values, cmap=_HEAT_COLOURS, norm=Normalize(*style.limits))
    if style.kind == "text":
        return axes.text(
            x[0], y[0], shape.text, color=style.colour, ha=style.align, va="center", clip_on=True
        )
    if style.kind in ("line", "points"):
        return axes.add_line(Line2D(x, y, **_look(style)))
    if style.kind == "boxes":
        x2, y2 = shape.columns["x2"], shape.columns["y2"]
        outlines = np.array([[x, y], [x2, y], [x2, y2], [x, y2]]).transpose(2, 0, 1)
    else:
        outlines = np.column_stack([x, y])[np.newaxis]
    return axes.add_collection(PolyCollection(list(outlines), **_look(style)), autolim=False)
