"""The likelihood of a history however the team slows down, and the belief that follows if nothing moves."""
