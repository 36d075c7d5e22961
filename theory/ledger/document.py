"""Derivations as a LaTeX document."""

from collections.abc import Iterator

from ..markup import latex
from .results import Claim, Ledger
from .text import lines, verdict

PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{amsmath,longtable}
\setlength{\parindent}{0pt}
\setcounter{secnumdepth}{0}
\raggedright
\newcommand{\ledgerline}[2]{{\leftskip=#1em\hangindent=1em\hangafter=1 #2\par}}
\begin{document}
{\Large\bfseries Machine-checked claims\par}\smallskip
of Attouch, Chbani, Fadili and Riahi, \emph{Convergence of iterates for first-order optimization
algorithms with inertia and Hessian driven damping}, by \texttt{hessdamp prove}.\par\medskip
\textbf{proved}: machine-checked as printed. \textbf{corrected}: false or misprinted as printed,
and the right statement is checked. \textbf{gap}: the printed proof does not establish it, and no
counterexample is known. \textbf{cited}: rests on named analysis that is not machine-checked.
A certificate writes the difference of two sides as a sum of multipliers times facts; it holds in
every real Hilbert space. The paragraphs headed \emph{Argument} combine the checks by elementary
rules, such as telescoping. They, and the transcription of the paper, are not machine-checked.\par
"""


def document(ledger: Ledger) -> str:
    support = [claim for claim in _with_support(ledger.claims) if claim not in ledger.claims]
    parts = [PREAMBLE, *_table([*ledger.claims, *support])]
    for heading, claims in (("Claims", ledger.claims), ("What they rest on", support)):
        if claims:
            parts.append(rf"\section{{{heading}}}")
            parts += [line for claim in claims for line in _derivation(claim)]
    return "\n".join([*parts, r"\end{document}", ""])


def _with_support(claims: tuple[Claim, ...]) -> list[Claim]:
    """Each claim after all that it rests on."""
    found = [each for claim in claims for each in (*_with_support(claim._working.support), claim)]
    return list(dict.fromkeys(found))


def _table(claims: list[Claim]) -> Iterator[str]:
    yield r"\begin{longtable}{@{}p{38mm}p{88mm}p{30mm}@{}}"
    yield r"\hline Id & Where & Status\\\hline\endhead"
    for claim in claims:
        yield rf"\texttt{{{latex(claim.id)}}} & {latex(claim.where)} & {verdict(claim)}\\"
    yield r"\hline\end{longtable}"


def _derivation(claim: Claim) -> Iterator[str]:
    yield rf"\subsection{{{latex(claim.where)}: {verdict(claim)}}}"
    yield rf"\texttt{{{latex(claim.id)}}}\par\nopagebreak"
    for depth, label, text in lines(claim):
        if depth == 0:
            keep = "" if text else r"\nopagebreak"
            yield rf"\smallskip\textbf{{{label}.}} {latex(text)}\par{keep}"
        elif depth == 1:
            yield rf"\smallskip\ledgerline{{1}}{{\textit{{{label}:}} {latex(text)}}}"
        else:
            yield rf"\ledgerline{{{depth + 0.5}}}{{\small {latex(text)}}}"
