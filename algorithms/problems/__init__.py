"""Convex functions to minimise."""
