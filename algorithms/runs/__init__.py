"""Running a scheme on a problem: one driver for all."""
