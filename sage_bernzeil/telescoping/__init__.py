"""Creative telescoping: the paper's steps 1 and 2, and the algorithms of Gosper and Zeilberger on their own."""

from .algorithms import extended_zeilberger, gosper, zeilberger
from .contour import Integrand, integrand, lift, lift_operator
from .operators import ShiftOperator
from .telescoper import Telescoper

__all__ = [
    "Integrand",
    "ShiftOperator",
    "Telescoper",
    "extended_zeilberger",
    "gosper",
    "integrand",
    "lift",
    "lift_operator",
    "zeilberger",
]
