"""Style, tables, charts and printing, for templates and reports. It knows no credit."""
