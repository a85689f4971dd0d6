"""A horizon and a price chain take what people have, and name what is wrong with it."""

from dataclasses import FrozenInstanceError, replace

import numpy as np
import pandas as pd
import pytest

from greenvendor.seasons import Horizon, PriceChain

CHAIN = {"prices": [0.04, 0.12], "transitions": [[0.8, 0.2], [0, 1]], "start": 0}


def test_inputs_are_copied_and_frozen():
    path = np.array([0.1, 0.2])
    horizon = Horizon(seasons=2, carbon_price=path)
    path[0] = 9
    assert {horizon} == {Horizon(seasons=2, carbon_price=pd.Series([0.1, 0.2], index=[7, 8]))}
    assert replace(horizon, discount=0.5).carbon_price == (0.1, 0.2)
    with pytest.raises(FrozenInstanceError):
        horizon.seasons = 3


def test_a_data_frame_is_read_by_rows():
    framed = PriceChain(**CHAIN | {"transitions": pd.DataFrame(CHAIN["transitions"])})
    assert framed == PriceChain(**CHAIN)


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"seasons": 0}, ValueError, "seasons is 0"),
        ({"seasons": 10**9}, ValueError, "from 1 to 120"),
        ({"seasons": 2.5}, TypeError, "seasons must be a whole number"),
        ({"discount": 1.1}, ValueError, "discount is 1.1"),
        ({"start_level": -0.1}, ValueError, "start_level is -0.1"),
        ({"carbon_price": 0.1}, TypeError, "an entry for each season"),
        ({"carbon_price": "12"}, TypeError, "an entry for each season"),
        ({"carbon_price": {1: 0.1, 2: 0.2}}, TypeError, "an entry for each season"),
        ({"carbon_price": range(10**12)}, ValueError, "Give it 2: one for each season"),
        ({"carbon_price": [0.1, np.nan]}, ValueError, r"carbon_price\[1\] is nan"),
        ({"carbon_price": [0.1, (1, 2, 3)]}, ValueError, "one for each product"),
        ({"quota_share": [1, -0.5]}, ValueError, r"quota_share\[1\] is -0.5"),
    ],
)
def test_a_bad_horizon_is_refused(changes, error, message):
    with pytest.raises(error, match=message):
        Horizon(**{"seasons": 2} | changes)


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"prices": 0.1}, TypeError, "prices needs a list"),
        ({"prices": []}, ValueError, "prices has 0 states"),
        ({"prices": [0.1] * 13}, ValueError, "from 1 to 12"),
        ({"prices": [0.1, -1]}, ValueError, r"prices\[1\] is -1"),
        ({"transitions": [[1, 0]]}, ValueError, "transitions has length 1"),
        ({"transitions": [0.5, 0.5]}, TypeError, r"transitions\[0\] needs a list"),
        ({"transitions": [[0.8, 0], [0.2, 1]]}, ValueError, r"transitions\[0\] sums to 0.8"),
        ({"transitions": [[1.5, -0.5], [0, 1]]}, ValueError, r"transitions\[0\]\[0\] is 1.5"),
        ({"start": 2}, ValueError, "start is 2"),
        ({"start": 0.04}, TypeError, "start must be a whole number"),
    ],
)
def test_a_bad_chain_is_refused(changes, error, message):
    with pytest.raises(error, match=message):
        PriceChain(**CHAIN | changes)
