"""What a declaration is, and one call of it from cells or from Python."""
