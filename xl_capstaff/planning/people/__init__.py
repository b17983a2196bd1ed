"""From the people that each day needs to the people employed, and their days off."""
