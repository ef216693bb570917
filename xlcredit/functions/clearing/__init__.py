"""Counterparties and clearing."""
