"""A fleet case in words, tables and charts, and as a deck, a report and a workbook."""
