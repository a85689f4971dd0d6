"""Numbers as the reader sees them."""

from collections.abc import Iterable

MOST_DIGITS = 4


def with_unit(value: float, unit: str, digits: int) -> str:
    """Write a value with its unit. A leading ``$`` goes in front, and ``%`` scales by 100."""
    shown = round(100 * value if unit == "%" else value, digits)
    sign = "−" if shown < 0 else ""
    size = f"{abs(shown):,.{digits}f}"
    if unit.startswith("$"):
        return f"{sign}${size}{unit[1:]}"
    return f"{sign}{size}{unit}" if unit in ("", "%") else f"{sign}{size} {unit}"


def digits_for(values: Iterable[float], unit: str) -> int:
    """The fewest decimals that show every value to a hundredth of the gap between neighbours."""
    shown = sorted(100 * value if unit == "%" else value for value in values)
    gap = min((high - low for low, high in zip(shown, shown[1:], strict=False)), default=1)
    for digits in range(MOST_DIGITS):
        if all(abs(round(value, digits) - value) <= gap / 100 for value in shown):
            return digits
    return MOST_DIGITS
