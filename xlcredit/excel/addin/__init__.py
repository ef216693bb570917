"""Builds the add-in file."""
