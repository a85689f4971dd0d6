"""Time `fit_demand` on files of growing size: `python -m benchmarks.reading`.

Time and memory grow in step with the rows if the figures per row hold steady. Time is processor
time. Memory is the peak that tracemalloc sees, in a second run because tracing slows the first.
"""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from greenvendor import fit_demand

SIZES = (2_000, 8_000, 32_000)


def _wide(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    green, ordinary = random.uniform([6, 3.5], [10, 4.5], (rows, 2)).round(2).T
    return pd.DataFrame(
        {
            "period": range(rows),
            "green_price": green,
            "ordinary_price": ordinary,
            "green_sales": random.normal(12_000 - 1000 * green, 300).round().astype(int),
            "ordinary_sales": random.normal(6000 + 300 * green, 500).round().astype(int),
        }
    )


def _long(rows: int) -> pd.DataFrame:
    wide = _wide(rows // 2)
    return pd.concat(
        wide[["period"]].assign(
            product=name, price=wide[f"{name}_price"], units=wide[f"{name}_sales"]
        )
        for name in ("green", "ordinary")
    )


WRITERS = {
    "wide.csv": lambda rows, path: _wide(rows).to_csv(path, index=False),
    "long.csv": lambda rows, path: _long(rows).to_csv(path, index=False, sep=";", decimal=","),
    "wide.xlsx": lambda rows, path: _wide(rows).to_excel(path, index=False),
}


def _measure(path: Path) -> tuple[float, int]:
    began = time.process_time()
    fit_demand(path)
    seconds = time.process_time() - began
    tracemalloc.start()
    fit_demand(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak


def main() -> None:
    fit_demand(_wide(100))  # loads the libraries, which is no part of reading
    print(f"{'file':10}{'rows':>9}{'seconds':>9}{'MB':>7}{'µs a row':>10}{'kB a row':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for name, write in WRITERS.items():
            for rows in SIZES:
                path = Path(folder, name)
                write(rows, path)
                seconds, peak = _measure(path)
                totals = f"{name:10}{rows:9,}{seconds:9.2f}{peak / 1e6:7.1f}"
                print(f"{totals}{1e6 * seconds / rows:10.0f}{peak / 1e3 / rows:10.2f}")


if __name__ == "__main__":
    main()
