"""Keeps a case up to date from day to day: Next period, its undo, and imports."""
