"""Installs the add-in, removes it, and checks each link to it."""
