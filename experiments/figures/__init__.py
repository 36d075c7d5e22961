"""The figures: what each computes and draws, and the folder that holds them."""
