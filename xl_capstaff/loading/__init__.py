"""From sources and options to a history, targets and settings: the only way in, for every door."""
