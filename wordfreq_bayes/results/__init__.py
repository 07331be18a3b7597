"""What the tasks find, as plain data. A result's attributes bear the names of its JSON keys."""
