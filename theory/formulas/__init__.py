"""Formulas that users type. They are parsed into a tree, and never run as code."""

from .numeric import Schedule, schedule
from .reading import parse

__all__ = ["Schedule", "parse", "schedule"]
