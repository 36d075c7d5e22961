from .maps import draw_map as draw_map
from .results import Sweep as Sweep
from .schedules import sweep_schedule as sweep_schedule
from .solvers import sweep_solver as sweep_solver
