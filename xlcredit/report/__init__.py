"""A measured book as a document, and a document read back."""
