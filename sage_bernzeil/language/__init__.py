"""Claims: their syntax, their meaning and their exact values. Trusted."""
