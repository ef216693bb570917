"""A bank's other tables: the key of each, and what it gives each loan."""
