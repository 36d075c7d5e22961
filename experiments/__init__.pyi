from .figures.catalogue import figure_names as figure_names
from .figures.making import MadeFigure as MadeFigure
from .figures.making import make_figures as make_figures
from .figures.verifying import Verification as Verification
from .figures.verifying import verify_figures as verify_figures
