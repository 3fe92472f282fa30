"""Tables to problems, and results to sheets."""
