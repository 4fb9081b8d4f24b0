"""The tactics, in the order in which they are tried. Each yields drafts whose goals follow from the one it took."""

from ..drafts import Tactic
from .alignment import align
from .cases import by_chamber, by_parity, by_residue, by_slice, by_support
from .generating_functions import generating_function
from .induction import hypergeometric_induction, induction, z_free_induction
from .linearisation import linearise
from .rewriting import standardise, vanish
from .specialisation import generalise, specialisations
from .symmetry import symmetry
from .termwise import termwise
from .user_lemmas import user_lemma

# These lose nothing, so the search never goes back on them.
SIMPLIFICATIONS: tuple[Tactic, ...] = (by_residue, by_support, by_slice)
STRATEGIES: tuple[Tactic, ...] = (
    user_lemma,
    z_free_induction,
    hypergeometric_induction,
    generating_function,
    align,
    vanish,
    standardise,
    termwise,
    generalise,
    symmetry,
    linearise,
    induction,
    by_parity,
    by_chamber,
)
# Once one of these has applied, the ones after it get their turn on its result.
COMMITTED: tuple[Tactic, ...] = (*SIMPLIFICATIONS, align, vanish)

__all__ = ["COMMITTED", "SIMPLIFICATIONS", "STRATEGIES", "specialisations"]
