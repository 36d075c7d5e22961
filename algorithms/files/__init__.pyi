from .reading import DataWarning as DataWarning
from .reading import read_matrix as read_matrix
from .reading import read_system as read_system
from .reading import read_vector as read_vector
from .writing import write_array as write_array
