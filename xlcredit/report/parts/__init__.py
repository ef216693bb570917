"""A module for each part of the document: which tables, charts and sentences it shows, and when."""
