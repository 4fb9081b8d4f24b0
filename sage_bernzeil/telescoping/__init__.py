"""Creative telescoping."""
