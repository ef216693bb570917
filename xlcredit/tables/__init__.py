"""A user's table file as named columns."""
