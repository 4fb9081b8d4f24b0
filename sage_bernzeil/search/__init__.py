"""Tactics that propose proofs, and the search for counterexamples. Nothing here is trusted."""
