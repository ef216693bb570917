"""Formulas and workbooks, calculated without Excel on formualizer."""
