"""A result as a proposition. It states only what was proved."""

from collections.abc import Iterator

from ..formulas.printing import as_latex
from ..formulas.tree import Node
from .phrases import Phrase, joined, say
from .results import CheckResult, Conclusion, Region

_PAPER = (
    r"Attouch, Chbani, Fadili and Riahi, \emph{Convergence of iterates for first-order "
    r"optimization algorithms with inertia and Hessian driven damping}"
)
_OBJECTIVES = {
    "ode": r"Let $f$ be convex and of class $C^2$ on a Hilbert space, with a minimiser",
    "ipahd": r"Let $f$ be convex and of class $C^1$ on a Hilbert space, with a minimiser",
    "ipahd-ns": r"Let $\theta > 0$, and let $f$ be proper, lower semicontinuous and convex on a "
    "Hilbert space, with a minimiser",
    "igahd": r"Let $f$ be convex on a Hilbert space, with an $L$-Lipschitz gradient and a minimiser",
    "igahd-rls": r"Let $f(x) = \frac{1}{2}\|y - Ax\|^2 + g(x)$ have a minimiser, with $g$ proper, "
    r"lower semicontinuous and convex, and let the last term of $y_k$ use $z_{k-1}$",
}
_VERDICTS = {
    "holds": "holds",
    "eventually": "holds from a later start",
    "fails": "fails from every start",
    "unknown": "is undecided",
    "depends": "holds as follows",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amsthm}
\newtheorem{proposition}{Proposition}
\begin{document}
\sloppy
"""


def proposition(result: CheckResult, document: bool) -> str:
    claims = [claim for each in result.conclusions for claim in _claims(each)]
    names = ", ".join(f"${as_latex(Node('name', value=name))}$" for name in result.parameters)
    lines = [
        r"\begin{proposition}",
        f"{_OBJECTIVES[result.scheme]}.",
        f"Consider {joined([result.title, *result.notes]).latex}"
        + (f", for real {names}." if names else "."),
        *(["Then:", *_listed(claims)] if claims else ["No conclusion is established for it."]),
        r"\end{proposition}",
        r"\begin{proof}",
        f"Apply the named results of {_PAPER}. Their hypotheses, decided by hessdamp in exact "
        "and interval arithmetic, stand as follows.",
        *_listed(list(_hypotheses(result))),
        r"\end{proof}",
    ]
    body = "\n".join(lines) + "\n"
    return _PREAMBLE + body + "\\end{document}\n" if document else body


def _listed(items: list[str]) -> list[str]:
    return [r"\begin{itemize}", *(rf"\item {item}." for item in items), r"\end{itemize}"]


def _claims(conclusion: Conclusion) -> Iterator[str]:
    if conclusion.statement.startswith("nothing"):
        return
    claim = f"{conclusion.statement.latex} ({conclusion.where})"
    if conclusion.follows == "yes":
        yield claim
    elif conclusion.follows == "later":
        yield f"{conclusion.summary.latex}, {claim}"
    elif (now := conclusion.region) and (late := conclusion.eventual_region):
        if now.cases:
            yield _provided(now).latex + claim
        if late.cases and late.cases != now.cases:
            yield f"{_provided(late).latex}from a late enough start, {claim}"


def _provided(region: Region) -> Phrase:
    """A region is where the theorem applies. The conclusion may hold elsewhere too: so no "iff"."""
    if region.cases == ((),):
        return say("")
    proved = region.text.latex.partition("; ")[0].partition(" ")[2]
    return Phrase("", f"if {proved}, then ")


def _hypotheses(result: CheckResult) -> Iterator[str]:
    for name, each in result.conditions.items():
        label = f"{name}, " if name[0].isupper() else ""
        details = each.summary.latex.replace("\n", "; ") if each.verdict != "unknown" else ""
        yield f"{label}{each.statement.latex}: {_VERDICTS[each.verdict]}" + (
            f" ({details})" if details else ""
        )
