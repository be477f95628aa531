"""What the launcher runs in Python: executing the notebooks and turning them into pages."""
