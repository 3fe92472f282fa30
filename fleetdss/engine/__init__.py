"""The planning methods: a problem in, a plan out, and no files."""
