"""What the theorems give for β(t) = t^p and b(t) = ct^q, over the plane of the two exponents."""

import math
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure

from ....algorithms.precision import constant
from ...sweeps.grid import Grid
from ...sweeps.guarantees import Guarantee
from ...sweeps.maps import draw_map
from ...sweeps.results import Sweep
from ...sweeps.schedules import sweep_schedule
from .. import panels, style
from ..recipe import Check, Data, Parameters, Recipe
from ..table import Table

_FACTOR = 6
"""c. On the line q = p − 1, C1 is p < c − 1: at the default α, the whole edge of the region."""
_MOST_CELLS = 15
"""Along each side."""

Row = dict[str, Any]


def _grid(alpha: float) -> Grid:
    """It reaches past the paper's region on every side, and has the line q = p − 1 on it."""
    last = math.ceil(alpha) - 1
    step = Fraction(math.ceil(2 * (last + 2) / (_MOST_CELLS - 1)), 2)
    powers = tuple(n * step for n in range(math.floor(-2 / step), math.ceil(last / step) + 1))
    return {"p": powers, "q": tuple(p - 1 for p in powers)}


def _compute(*, alpha: float) -> Data:
    sweep = sweep_schedule(_grid(alpha), alpha=alpha, beta="t^p", b=f"{_FACTOR}*t^q", workers=0)
    rows, exact = sweep.rows, constant(alpha, "alpha")
    inside = [r for r in rows if -1 <= r["p"] < exact - 2 and r["p"] - 1 < r["q"] < exact - 3]
    tied = [r for r in rows if r["q"] == r["p"] - 1 and r["guarantee"] in ("little-o", "big-O")]
    converging = [row for row in inside if row["guarantee"] == "convergence"]
    return Data(
        Table(map(_stored, rows)),
        [
            f"Of the {len(inside)} points in the paper's region, Theorem 2.2 gives convergence at "
            f"{len(converging)}. As printed it excludes p < 0, where β(t) decreases.",
            f"On the line q = p − 1 there is a rate at {len(tied)} points, but C4 fails.",
        ],
        [
            _everywhere("every point is decided", rows, _decided),
            _everywhere(
                "the rate in the paper's region is o(1/t^(q+2))",
                inside,
                lambda r: str(r["rate"]).startswith("o") and r["exponent"] == r["q"] + 2,
            ),
            _everywhere(
                "Theorem 2.2 applies in that region exactly where p ≥ 0",
                inside,
                lambda r: (r["guarantee"] == "convergence") == (r["p"] >= 0),
            ),
            _everywhere("C4 fails on the line q = p − 1", tied, lambda r: r["C4"] == "fails"),
        ],
    )


def _decided(row: Row) -> bool:
    return row["status"] == "checked" and "unknown" not in row.values()


def _everywhere(statement: str, rows: Any, true_at: Any) -> Check:
    count = sum(map(true_at, rows))
    return Check(statement, 0 < count == len(rows), f"at {count} of {len(rows)} points")


def _stored(row: Row) -> Row:
    return {
        "p": float(row["p"]),
        "q": float(row["q"]),
        "guarantee": row["guarantee"] or "unknown",
        "start": row["start"] or "",
        "exponent": math.nan if row["exponent"] is None else float(row["exponent"]),
    }


def _as_sweep(table: Table, alpha: float) -> Sweep:
    rows = tuple(
        {"p": Fraction(p), "q": Fraction(q), "status": "checked"}
        | Guarantee(word, start, None, None if math.isnan(power) else power)._asdict()
        for p, q, word, start, power in table.rows()
    )
    return Sweep("", _grid(alpha), tuple(rows[0]), rows, ("guarantee", "exponent"))


def _draw(table: Table, p: Parameters) -> Figure:
    figure = style.new_figure(height=4.0)
    sweep, top = _as_sweep(table, p["alpha"]), p["alpha"] - 3
    pair = figure.subplots(1, 2)
    for axes, column in zip(pair, sweep.mapped, strict=True):
        draw_map(axes, sweep, column)
        corners = [-1, top + 1, -1, -1], [-2, top, top, -2]
        axes.plot(*corners, color="white", linestyle="solid", linewidth=2)
        axes.plot(*corners, color=style.BLACK, linestyle="solid", linewidth=0.9)
        axes.set(xlabel=r"$p$, in $\beta(t) = t^p$", ylabel=f"$q$, in $b(t) = {_FACTOR}t^q$")
    panels.lettered(pair, ("what the theorems give", "exponent of the proved rate"))
    return figure


def _caption(p: Parameters) -> str:
    return (
        f"Case 4, with β(t) = t^p, b(t) = {_FACTOR}t^q, α = {p['alpha']:g} and t₀ = 1; the paper "
        "calls the exponents β and b. Each cell is the checker's verdict at its centre, and says "
        "nothing of the points between. The triangle is the paper's region, −1 ≤ p < α − 2 and "
        "p − 1 < q < α − 3. The rate there is o(1/t^(q+2)), better than the printed o(1/t^(p+1)). "
        "Where the exponent is negative, the bound grows with t."
    )


RECIPE = Recipe("case-4-map", "The exponents of Case 4", {"alpha": 6.0}, _compute, _draw, _caption)
