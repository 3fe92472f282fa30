"""Places that hold sheets: they read and write cells, and know nothing of trucks."""
