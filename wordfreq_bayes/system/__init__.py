"""The machine: files written whole, worker processes and progress bars."""
