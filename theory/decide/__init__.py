"""Signs and limits of formulas on a half-line, from exact algebra and Arb enclosures alone.

Every function here either proves its answer or raises ``GaveUp``.
"""
