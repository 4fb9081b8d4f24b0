"""How large an input may be. The manual's page on limits explains each number."""

CLAIM_LENGTH = 20_000  # characters of a claim, a condition or a generating function
NESTING = 60  # depth of an expression
DIGITS = 2_000  # of a number as written
BITS = 1_000_000  # of a computed number
DEGREE = 2_000  # of a polynomial, and the length of an expanded factorial
MONOMIALS = 200_000  # of an expanded polynomial
INDEX = 1_000  # of a sequence value that is computed from a generating function
SUMMANDS = 2_000_000  # added in one evaluation
TERMS = 20_000  # guarded terms in one goal
CERTIFICATE_LENGTH = 20_000_000  # characters of a certificate as JSON
PROOF_DEPTH = 100  # of a proof tree
