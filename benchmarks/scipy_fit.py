"""The PeerJ paper's Simulation 2 in SciPy, with an adaptive integrator and with a compiled one."""

from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

Array = NDArray[np.float64]
Week = Callable[[Array, Array], Array]

PEOPLE = 18.8e6
FATALITY = 0.0162
STEPS_A_DAY = 8
BOUNDS = ([0.01, 1 / 14, 1 / 60, 1 / 60], [1, 1 / 2, 1, 1])  # of β, α, γ and δ


def derivative(_: float, state: Array, rates: Array) -> Array:
    infections = rates[0] * state[0] * state[2] / PEOPLE
    onsets = rates[1] * state[1]
    recoveries = rates[2] * state[2]
    deaths = rates[3] * FATALITY * state[2]
    return np.array([-infections, infections - onsets, onsets - recoveries - deaths, recoveries, deaths])


compiled = numba.njit(derivative)


def week_by_solve_ivp(state: Array, rates: Array) -> Array:
    """The states on a week's eight days, to about the accuracy of Epinote's integrator."""
    solved = solve_ivp(derivative, (0, 7), state, "DOP853", np.arange(8), args=(rates,), rtol=1e-10, atol=1e-9)
    return np.asarray(solved.y.T)


def week_by_rk4(state: Array, rates: Array) -> Array:
    days = np.zeros((8, 5))
    days[0] = state
    h = 1 / STEPS_A_DAY
    for step in range(7 * STEPS_A_DAY):
        k1 = compiled(0.0, state, rates)
        k2 = compiled(0.0, state + 0.5 * h * k1, rates)
        k3 = compiled(0.0, state + 0.5 * h * k2, rates)
        k4 = compiled(0.0, state + h * k3, rates)
        state = state + h * (k1 + 2 * (k2 + k3) + k4) / 6
        days[step // STEPS_A_DAY + 1] = state
    return days


METHODS: dict[str, Week] = {"solve_ivp": week_by_solve_ivp, "a Numba RK4": numba.njit(week_by_rk4)}


def reports() -> Array:
    """Smoothed active cases and deaths on Days 1 to 108."""
    table = pd.read_csv(Path(__file__).parent.parent / "data/kazakhstan.csv").head(108)
    active = (table.confirmed - table.recovered - table.deaths).rolling(7, center=True, min_periods=1).mean()
    return np.column_stack([active, table.deaths])


def sum_of_squares(week: Week, data: Array) -> float:
    """Fits the fifteen weeks in turn."""

    def misses(rates: Array, start: Array, seen: Array) -> Array:
        return np.ravel(week(start, rates)[1:, [2, 4]] - seen)

    state = np.array([PEOPLE - 42, 40, 2, 0, 0])
    rates = np.array([3 * (1 + FATALITY) / 18.8, 1 / 5.1, 1 / 18.8, 1 / 18.8])
    total = float(np.sum((state[[2, 4]] - data[0]) ** 2))
    for first in range(0, 105, 7):
        found = least_squares(misses, rates, bounds=BOUNDS, args=(state, data[first + 1 : first + 8]))
        rates, state, total = found.x, week(state, found.x)[-1], total + 2 * found.cost
    return total
