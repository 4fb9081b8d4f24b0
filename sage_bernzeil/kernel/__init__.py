"""Guarded terms, the inference rules and the replay of certificates. Trusted."""
