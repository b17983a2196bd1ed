"""What the models share: the truncated likelihood, its tails, and the climb to its peak."""
