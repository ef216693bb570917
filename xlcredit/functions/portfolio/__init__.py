"""Loan books and sectors."""
