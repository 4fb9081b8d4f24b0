"""The tactics, in the order in which they are tried. Each yields drafts whose goals follow from the one it took."""

from ..drafts import Tactic
from .alignment import align
from .cases import by_chamber, by_parity, by_residue, by_slice, by_support
from .generating_functions import generating_function
from .holonomic import closed_forms, holonomic_induction, reduce_shifts
from .powers import expand_powers
from .induction import hypergeometric_induction, induction, z_free_induction
from .linearisation import linearise
from .rewriting import absorb_signs, standardise, vanish
from .specialisation import generalise, specialisations
from .symmetry import symmetry
from .termwise import inner_sums, termwise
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
    absorb_signs,
    generalise,
    symmetry,
    linearise,
    reduce_shifts,
    closed_forms,
    induction,
    inner_sums,
    holonomic_induction,
    expand_powers,
    by_parity,
    by_chamber,
)
# Once one of these has applied, the ones after it get their turn on its result.
COMMITTED: tuple[Tactic, ...] = (*SIMPLIFICATIONS, align, vanish)

__all__ = ["COMMITTED", "SIMPLIFICATIONS", "STRATEGIES", "specialisations"]
