"""The paper's steps, energies and schedule formulas, each written once.

They use only ``+``, ``-``, products with scalars, an inner product and the calls ``grad`` and
``prox``. The same lines therefore run on float64, mpmath numbers, fractions and the formal
vectors of the proofs. Parameters must already be of the scalar kind in use: a quotient of two
Python integers is a float. Nothing here imports numpy or sympy.
"""
