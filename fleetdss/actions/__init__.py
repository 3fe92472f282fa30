"""What a button or a command does. An action reads a host and returns what to write to it."""
