"""Benchmarks: ``python -m sage_bernzeil.benchmarks NAME`` runs one and prints its table in Markdown."""
