"""Running everything that hessdamp says about the paper, and one page that reports it."""
