"""Sentences with formulas, as plain text and as LaTeX.

Formulas stand between dollar signs, in Unicode, with ``_`` and ``^`` as in LaTeX. What they
become is also accepted by matplotlib's mathtext.
"""

import re
import unicodedata

COMMANDS = {
    "‖": r"\|", "⟨": r"\langle ", "⟩": r"\rangle ", "≤": r"\leq ", "≥": r"\geq ", "≠": r"\neq ",
    "−": "-", "·": r"\cdot ", "×": r"\times ", "∇": r"\nabla ", "∂": r"\partial ", "∞": r"\infty ",
    "Σ": r"\sum ", "∫": r"\int ", "→": r"\to ", "∈": r"\in ", "≡": r"\equiv ", "½": r"\frac{1}{2}",
    "ℓ": r"\ell ", "Δ": r"\Delta ", "ε": r"\varepsilon ", "λ": r"\lambda ", "′": "'", "″": "''",
    "≈": r"\approx ", "±": r"\pm ", "*": "^*", "…": r"\ldots ", "ẋ": r"\dot{x}", "ẍ": r"\ddot{x}",
    "ẏ": r"\dot{y}", "Ẽ": r"\tilde{E}",
} | {
    letter: "\\" + unicodedata.name(letter).split()[-1].lower() + " " for letter in "αβγδθμρτφω"
}  # fmt: skip
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
WORDS = re.compile(r"(?<![A-Za-z])(argmin|margin|min|sup|lim|prox)(?![A-Za-z])")
PROSE = {
    "\\": r"\textbackslash{}", "{": r"\{", "}": r"\}", "&": r"\&", "%": r"\%", "#": r"\#",
    "_": r"\_", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "–": "--", "ö": r"\"o",
    "ü": r"\"u", "“": "``", "”": "''", "*": "*",
}  # fmt: skip


def plain(text: str) -> str:
    return text.replace("$", "")


def inline(text: str) -> str:
    """Prose as it is, and each formula as inline LaTeX."""
    parts = text.split("$")
    parts[1::2] = map(formula, parts[1::2])
    return "$".join(parts)


def latex(text: str) -> str:
    """For the body of a document, in ASCII."""
    parts = text.split("$")
    parts[1::2] = (f"${formula(part)}$" for part in parts[1::2])
    parts[0::2] = ("".join(map(_prose, part)) for part in parts[0::2])
    return "".join(parts).replace("$$", "")


def formula(source: str) -> str:
    source = WORDS.sub(r"\\mathrm{\1}\\,", source).replace(r"\,_", "_").replace(r"\,^", "^")
    source = re.sub(r"√(\w|\([^()]*\))", lambda root: rf"\sqrt{{{root[1].strip('()')}}}", source)
    source = re.sub(f"[{SUPERSCRIPTS}]+", lambda power: f"^{{{_digits(power[0])}}}", source)
    return "".join(COMMANDS.get(character, character) for character in source).strip()


def _digits(power: str) -> str:
    return "".join(str(SUPERSCRIPTS.index(digit)) for digit in power)


def _prose(character: str) -> str:
    if character in PROSE:
        return PROSE[character]
    return character if character.isascii() else f"${formula(character)}$"
