"""Theorems 4.1 to 4.4 and 5.1, for IGAHD and IGAHD-RLS, with the ledger's corrections."""

from collections.abc import Mapping
from fractions import Fraction

from ...algorithms.schemes import igahd
from ..decide.expression import Expr, X
from ..decide.functions import HALF
from ..decide.questions import Positive
from ..decide.signs import Line
from .theorems import Hypothesis, Item, Theorems


def theorems(values: Mapping[str, Expr], *, least_squares: bool) -> Theorems:
    alpha, beta, s, L = (values[name] for name in ("alpha", "beta", "s", "L"))
    hypotheses = {
        "alpha>=3": Hypothesis("$α ≥ 3$", Positive(alpha - 3, False)),
        "alpha>3": Hypothesis("$α > 3$", Positive(alpha - 3, True)),
        "beta>=0": Hypothesis("$β ≥ 0$", Positive(beta, False)),
        "beta>0": Hypothesis("$β > 0$", Positive(beta, True)),
        "beta<2sqrt(s)": Hypothesis("$β < 2√s$", Positive(2 * s**HALF - beta, True)),
    }
    if least_squares:
        steps = {
            "s<=1": Hypothesis("$s ≤ 1$", Positive(1 - s, False)),
            "lambda*L<1": Hypothesis("$λ‖A‖² < 1$", Positive(1 - values["lambda"] * L, True)),
        }
    else:
        steps = {"sL<=1": Hypothesis("$sL ≤ 1$", Positive(1 - s * L, False))}
    first = ("alpha>=3", "beta>=0", "beta<2sqrt(s)", *steps)
    last = ("alpha>3", "beta>0", "beta<2sqrt(s)", *steps)
    f, gap = ("f_M", "f(prox_f^M(x_k)) − min f") if least_squares else ("f", "f(x_k) − min f")
    items = [
        Item("Theorem 4.1", "$E_k$ decreases, after its first steps", first),
        Item("Theorem 4.1 (i)", f"${gap} = @0$", first, X * X, "k²", "O"),
        Item("Theorem 4.1 (ii)", f"$Σ k({gap}) < ∞$", ("alpha>3", *first[1:])),
        Item(
            "Theorem 4.1 (iii)",
            f"$Σ k²‖∇{f}(x_k)‖² < ∞$ and $Σ k²‖∇{f}(y_k)‖² < ∞$",
            ("alpha>=3", *last[1:]),
        ),
        Item("Theorem 4.2 (i)", "$k‖x_k − x_{k−1}‖$ is bounded", last),
        Item("Theorem 4.2 (ii)", "$Σ k‖x_k − x_{k−1}‖² < ∞$", last),
        Item(
            "Theorem 5.1 (i)" if least_squares else "Theorem 4.4 (i)",
            *(f"${gap} = @0$", last, X * X, "k²", "o"),
        ),
        Item("Theorem 4.4 (ii), corrected", "$‖x_k − x_{k−1}‖ = o(1/k)$", last),
        Item("Theorem 5.1 (ii)", "$x_k$ converges to a solution", last)
        if least_squares
        else Item("Theorem 4.3", "$x_k$ converges weakly to a minimiser", last),
    ]
    title = "IGAHD-RLS" if least_squares else "IGAHD"
    return Theorems(title, gap, hypotheses | steps, tuple(items))


def decrease_margin(values: Mapping[str, Expr]) -> Expr:
    """As a function of k."""
    return igahd.decrease_margin(
        igahd.t(values["alpha"], X + 1), values["beta"] / values["s"] ** HALF
    )


def monotone_from(values: Mapping[str, Expr], line: Line) -> int | None:
    """The index from which E_k decreases, for α, β and s in the range of Theorem 4.1."""
    given = [values[name] for name in ("alpha", "beta", "s")]
    if any(each.parameters for each in given):
        return None
    rationals = [q for each in given if (q := each.rational) is not None]
    # The solver's own bisection cannot be timed out, so it gets only numbers of ordinary length.
    if len(rationals) == len(given) and sum(len(each.key) for each in given) < 200:
        return igahd.monotone_from(*(Fraction(*map(int, q.as_integer_ratio())) for q in rationals))
    margins = (igahd.t(values["alpha"], X + 1) - 1, decrease_margin(values))
    starts = (line.decide(margin, False).start for margin in margins)
    return max(int(start.low) if start else 1 for start in starts)
