"""A result as a proposition. It states only what was proved."""

from collections.abc import Iterator

from ..formulas.printing import as_latex
from ..formulas.tree import Node
from .phrases import joined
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
    "igahd": "Let $f$ be convex on a Hilbert space, with $L$-Lipschitz gradient and a minimiser",
    "igahd-rls": r"Let $f(x) = \frac{1}{2}\|y - Ax\|^2 + g(x)$ have a minimiser, with $g$ proper, "
    r"lower semicontinuous and convex, and let the last term of $y_k$ use $z_{k-1}$",
}
_ODE = (
    r"DIN-AVD is $\ddot{x} + \frac{\alpha}{t}\dot{x} + \beta(t)\nabla^2 f(x)\dot{x} "
    r"+ b(t)\nabla f(x) = 0$, and $w = b - \beta' - \beta/t$."
)
_VERDICTS = {
    "holds": "holds",
    "eventually": "holds later",
    "fails": "fails from every start",
    "unknown": "is undecided",
    "depends": "",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amsthm}
\newtheorem{proposition}{Proposition}
\begin{document}
\sloppy
"""


def proposition(result: CheckResult, document: bool) -> str:
    groups: dict[str, list[str]] = {}
    for each in result.conclusions:
        for proviso in _provisos(each) if not each.statement.startswith("nothing") else ():
            groups.setdefault(proviso, []).append(f"{each.statement.latex} [{each.where}]")
    names = ", ".join(f"${as_latex(Node('name', value=name))}$" for name in result.parameters)
    lines = [
        r"\begin{proposition}",
        f"{_OBJECTIVES[result.scheme]}.",
        *([_ODE] if result.scheme == "ode" else []),
        f"Consider {joined([result.title, *result.notes]).latex}"
        + (f", for real {names}." if names else "."),
    ]
    for proviso, claims in groups.items():
        lines += [f"{proviso[0].upper()}{proviso[1:]}:", *_listed(claims)]
    lines += [
        *([] if groups else ["No conclusion is established for it."]),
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


def _provisos(conclusion: Conclusion) -> Iterator[str]:
    if conclusion.follows in ("yes", "later"):
        yield conclusion.summary.latex
    elif (now := conclusion.region) and (late := conclusion.eventual_region):
        if now.cases:
            yield f"from the given start{_provided(now)}"
        if late.cases and late.cases != now.cases:
            yield f"from a late enough start{_provided(late)}"


def _provided(region: Region) -> str:
    """A region is where the theorem applies. The conclusion may hold elsewhere too: so no "iff"."""
    proved = region.text.latex.partition("; ")[0].partition(" ")[2]
    return "" if region.cases == ((),) else f", if {proved}"


def _hypotheses(result: CheckResult) -> Iterator[str]:
    plain = []
    for name, each in result.conditions.items():
        statement = (f"({name}) " if name[0].isupper() else "") + each.statement.latex
        details = each.summary.latex.replace("\n", "; ") if each.verdict != "unknown" else ""
        if each.verdict == "holds" and not details:
            plain.append(statement)
        else:
            yield f"{statement}: " + ", ".join(filter(None, [_VERDICTS[each.verdict], details]))
    if plain:
        yield f"These hold: {'; '.join(plain)}"
