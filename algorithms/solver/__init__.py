"""Regularised least squares, solved to a certified accuracy."""
