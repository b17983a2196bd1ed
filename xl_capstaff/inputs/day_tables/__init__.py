"""From a plain table to days: a history, or the targets to plan."""
