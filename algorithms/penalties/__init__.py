"""Non-smooth convex functions with an exact prox in every precision."""
