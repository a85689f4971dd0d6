"""Price, stock and green technology for two products under cap-and-trade."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from greenvendor._model import Model, Product
from greenvendor._planning import evaluate, solve
from greenvendor._result import ExtrapolationWarning, NegativeDemandWarning, ProductResult, Result
from greenvendor._simulation import Simulation, simulate
from greenvendor._sweep import sweep
from greenvendor._technology import CustomCost, QuadraticCost
from greenvendor._variants import vary

if TYPE_CHECKING:
    from greenvendor._fitting import DemandFit, FitWarning, fit_demand

__all__ = [
    "CustomCost",
    "DemandFit",
    "ExtrapolationWarning",
    "FitWarning",
    "Model",
    "NegativeDemandWarning",
    "Product",
    "ProductResult",
    "QuadraticCost",
    "Result",
    "Simulation",
    "evaluate",
    "fit_demand",
    "simulate",
    "solve",
    "sweep",
    "vary",
]


def __getattr__(name: str) -> Any:
    # Fitting needs pandas and the data extra, so it loads on first use.
    if name in __all__:
        return getattr(import_module("greenvendor._fitting"), name)
    raise AttributeError(f"module 'greenvendor' has no attribute {name!r}")
