"""The few pieces of HTML that the game shows. All text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape


def money(amount: float, places: int = 0) -> str:
    return f"{'−' * (round(amount, places) < 0)}${abs(amount):,.{places}f}"


def heading(text: str) -> str:
    return f'<p style="margin:1em 0 .3em"><b>{escape(text)}</b></p>'


def paragraph(text: str) -> str:
    return f'<p style="margin:.5em 0">{escape(text)}</p>'


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        sides = ["left"] + ["right"] * (len(cells) - 1)
        return "".join(
            f'<{tag} style="text-align:{side};padding:.2em .6em;border-bottom:1px solid #8884">'
            f"{escape(cell)}</{tag}>"
            for side, cell in zip(sides, cells, strict=True)
        )

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    return (
        '<div style="overflow-x:auto"><table style="border-collapse:collapse;margin:0;'
        f'font-size:inherit;table-layout:auto"><tr>{line("th", headings)}</tr>{body}</table></div>'
    )


def block(html: str) -> str:
    """The classes stop MathJax from reading two dollar signs as a formula."""
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="line-height:1.45;max-width:50em">'
        f"{html}</div>"
    )
