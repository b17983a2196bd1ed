"""Staffing by ordinary formulas, for the Quick plan tab and the what-if block."""
