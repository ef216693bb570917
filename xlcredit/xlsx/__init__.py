"""The parts of a workbook file, read and edited in place."""
