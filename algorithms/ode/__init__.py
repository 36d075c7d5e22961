"""Integrating the ODE DIN-AVD, in float64 and in high precision."""

from .integration import integrate
from .results import IntegrationWarning, Trajectory

__all__ = ["IntegrationWarning", "Trajectory", "integrate"]
