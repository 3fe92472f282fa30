"""What a dispatcher sees of a plan, and what the workbook remembers of it."""
