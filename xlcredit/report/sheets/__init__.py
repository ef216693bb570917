"""The sheets of a report that are for work, and not for print."""
