"""The inputs of the other models, from data."""
