"""The planning problem and its answer: immutable, and free of files and solvers."""
