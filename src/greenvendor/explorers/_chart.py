"""A panel as a Vega-Lite chart, whose layers the page fills from the table."""

import colorsys
import json
import textwrap
from collections.abc import Iterable
from typing import Any

import altair as alt
import numpy as np
from matplotlib.colors import to_hex, to_rgb

from greenvendor.explorers._picture import HEAT_SHADES
from greenvendor.explorers._shapes import DRAWING_ORDER, Style
from greenvendor.explorers._table import STEPS, in_steps
from greenvendor.explorers._view import Axis, Panel

HEIGHT = 320


def dark_colour(style: Style, panel_styles: Iterable[Style]) -> str:
    """A style's colour on a dark page: greys are reversed, and hues are lightened."""
    if any(other.kind == "heat" for other in panel_styles):
        return style.colour  # The heat map behind it is the same in both themes.
    hue, lightness, saturation = colorsys.rgb_to_hls(*to_rgb(style.colour))
    lightness = max(lightness, 0.5) if saturation > 0.2 else 1 - 0.8 * lightness
    return to_hex(colorsys.hls_to_rgb(hue, lightness, min(saturation, 0.75)))


def _themed(light: str, dark: str) -> dict[str, str]:
    return {"expr": f"dark ? '{dark}' : '{light}'"}


def chart(panel: Panel, layers: dict[Style, int]) -> dict[str, Any]:
    """The specification. Layer n reads the data named ``layer<n>``; ``dark`` sets the theme."""
    x = alt.X("x:Q", **_axis(panel.x, "x"))
    y = alt.Y("y:Q", **_axis(panel.y, "y"))
    styles = sorted(layers, key=lambda style: DRAWING_ORDER.index(style.kind))
    ink, rule = _themed("#222832", "#ced6dd"), _themed("#e5e7ea", "#343b45")
    drawn = alt.layer(
        *(
            _layer(style, layers[style], dark_colour(style, layers)).encode(x=x, y=y)
            for style in styles
        ),
        width=600,
        height=HEIGHT,
        autosize=alt.AutoSizeParams(type="fit", contains="padding"),
        background="transparent",
    )
    return (
        drawn.add_params(alt.param(name="dark", value=False))
        .configure(font="system-ui, sans-serif", aria=False)
        .configure_view(stroke=None)
        .configure_axis(labelColor=ink, titleColor=ink, gridColor=rule, titleFontWeight="normal")
        .configure_axisX(labelFontSize=12, titleFontSize=13, labelFlush=True)
        .configure_axisY(labelFontSize=12, titleFontSize=13)
        .to_dict()
    )


def _axis(axis: Axis, side: str) -> dict[str, Any]:
    ticks = axis.ticks()
    places: list[Any] = in_steps(np.array(list(ticks)), axis.low, axis.high, STEPS[side])
    lines = [textwrap.wrap(text, 14 if side == "y" else 10) for text in ticks.values()]
    texts = [json.dumps(text if len(text) > 1 else "".join(text)) for text in lines]
    return {
        "scale": alt.Scale(
            domain=[0, STEPS[side]], nice=False, reverse=side == "y" and bool(axis.names)
        ),
        "axis": alt.Axis(
            title=textwrap.wrap(axis.label, 44) or None,
            values=places,
            labelExpr=f"[{','.join(texts)}][indexof({places}, datum.value)]",
            labelOverlap=not axis.names,
            labelSeparation=4,
            grid=not axis.names,
        ),
    }


def _layer(style: Style, number: int, dark: str) -> alt.Chart:
    base = alt.Chart(alt.NamedData(f"layer{number}"))
    if style.kind == "heat":
        scale = alt.Scale(
            domain=np.linspace(0, STEPS["value"], len(HEAT_SHADES)).tolist(),
            range=HEAT_SHADES,
            interpolate="rgb",
        )
        shade = alt.Color("value:Q", scale=scale, legend=None)
        # Cells overlap by a pixel, or the page would show through the seams.
        cells = base.mark_rect(clip=True, x2Offset=1, y2Offset=-1)
        return cells.encode(x2="x2", y2="y2", color=shade)
    colour = _themed(style.colour, dark)
    look: dict[str, Any] = {"color": colour, "opacity": style.opacity, "clip": True}
    if style.kind == "boxes":
        return base.mark_rect(**look).encode(x2="x2", y2="y2")
    if style.kind == "points":
        return base.mark_circle(size=style.width**2, **look)
    if style.kind == "text":
        look.update(align=style.align, fontSize=12)
        return base.mark_text(**look).encode(text="text:N")
    if style.kind == "polygon":
        look.update(interpolate="linear-closed", filled=True, strokeWidth=0)
    else:
        look.update(strokeWidth=style.width, strokeDash=[6, 4] if style.dashed else [])
    return base.mark_line(strokeJoin="round", **look).encode(order="order:Q", detail="shape:N")
