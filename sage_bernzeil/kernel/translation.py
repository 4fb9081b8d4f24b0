"""From an expression to guarded terms with the same value, on a region where it is shown to have one."""

from collections.abc import Iterator, Mapping
from functools import reduce
from typing import NamedTuple

from ..language.evaluation import check_polynomial
from ..language.printer import show
from ..language.sequences import STIRLING, Declaration, Sequences
from ..language.syntax import (
    Add,
    And,
    Call,
    Compare,
    Condition,
    Div,
    Expr,
    Mod,
    Mul,
    Name,
    Neg,
    Number,
    Pow,
    Sum,
    children,
    free_names,
)
from .failures import NotDefined, Rejected
from .linear import INDICES, Linear
from .polyhedra import Polyhedron
from .products import MINUS_ONE, Product, factorial, power, product, rising
from .ratio import ONE, RING, UNIT, ZERO, Polynomial, Ratio, add_ratios, compose, to_linear, to_polynomial
from .terms import Term, check_count, index, multiply
from .values import Value, require_regular
from .vanishing import split_at_zeros, zeros

_NOTHING = Product(ZERO)


class Context(NamedTuple):
    """The points at which an expression is read: the free variables and the indices of the sums around it."""

    depth: int
    guard: Polyhedron

    def where(self, *constraints: Linear, indices: int = 0) -> list["Context"]:
        guard = self.guard.meet(*constraints)
        return [Context(self.depth + indices, guard)] if guard else []

    def unless(self, *constraints: Linear) -> list["Context"]:
        return [Context(self.depth, guard) for guard in self.guard.minus(constraints)]

    def forbid(self, constraint: Linear, cause: str, node: Expr) -> None:
        if place := self.guard.meet(constraint):
            raise NotDefined(f"{_short(node)} has {cause}", place)


# Cases partition a context. A case may add indices, for floors and quotients, which then take exactly one value.
Cases = Iterator[tuple[Context, Product]]


def _short(node: Expr) -> str:
    return text if len(text := show(node)) < 80 else text[:77] + "..."


def _is_arithmetic(node: Expr) -> bool:
    if isinstance(node, Pow):
        return isinstance(node.exponent, Number) and _is_arithmetic(node.base)
    return not isinstance(node, Call | Sum | Mod) and all(map(_is_arithmetic, children(node)))  # type: ignore[arg-type]


def _linear(value: Ratio, node: Expr) -> tuple[Linear, int]:
    if value.denominator or not (found := to_linear(value.numerator)):
        raise Rejected(f"{_short(node)} is not linear in the integer variables")
    return found


def _floor(form: Linear, d: int, context: Context) -> tuple[Context, Linear]:
    if d == 1 or not form.direction:
        return context, Linear(form.direction, form.constant // d)
    q = index(context.depth)
    return context.where(form - q * d, q * d + (d - 1) - form, indices=1)[0], q


class Translator(NamedTuple):
    """``scope`` gives the value of each name."""

    sequences: Sequences
    scope: Mapping[str, Ratio]

    def bind(self, values: Mapping[str, Ratio]) -> "Translator":
        return Translator(self.sequences, {**self.scope, **values})

    def terms(self, node: Expr, context: Context) -> list[Term]:
        """Return terms whose sum over their further indices is the expression, at each point of the context."""
        if not _is_arithmetic(node):
            match node:
                case Neg(operand):
                    return [term.scaled(-ONE) for term in self.terms(operand, context)]
                case Add(parts):
                    return [term for part in parts for term in self.terms(part, context)]
                case Mul(factors):
                    return _product([self.terms(f, context) for f in factors], context)
                case Div(top, bottom):
                    return _product([self.terms(top, context), self._reciprocal(bottom, context, True)], context)
                case Pow(base, exponent):
                    return [t for c, e in self.integers(exponent, context) for t in self._power(base, e, c, True)]
                case Sum():
                    return self._sum(node, context)
                case Call("H", (last, *order)) if "H" not in self.sequences.declared:
                    return self._harmonic(last, order[0] if order else Number(1), context)
        return [Term(*c, summand) for c, summand in self._cases(node, context) if summand.coefficient]

    def _harmonic(self, last: Expr, order: Expr, context: Context) -> list[Term]:
        # No name has an "@", so this index captures nothing.
        total = Sum(Pow(Name("@"), Neg(order)), "@", Number(1), last)
        return [term for c, _ in self.integers(order, context) for term in self._sum(total, c)]

    def _sum(self, node: Sum, context: Context) -> list[Term]:
        out = []
        for outer, low in self.integers(node.low, context):
            for inner, high in self.integers(node.high, outer):
                k = index(inner.depth)
                for inside in inner.where(k - low, high - k, indices=1):
                    out += self.bind({node.index: Ratio(to_polynomial(k))}).terms(node.body, inside)
        return out

    def _power(self, base: Expr, exponent: Linear, context: Context, poles: bool) -> list[Term]:
        if exponent.direction:
            return [Term(*c, p) for c, p in self._power_cases(base, exponent, context) if p.coefficient]
        e = exponent.constant
        return _repeated(self.terms(base, context) if e >= 0 else self._reciprocal(base, context, poles), e, context)

    def divide(self, terms: list[Term], divisor: Expr, context: Context) -> list[Term]:
        """Divide by an expression that is finite and non-zero on the whole context."""
        return multiply(terms, self._reciprocal(divisor, context, False), context.depth)

    def _reciprocal(self, node: Expr, context: Context, poles: bool) -> list[Term]:
        """Return 1/node. With ``poles``, that is 0 where a factorial in it has a negative argument."""
        match node:
            case Neg(operand):
                return [term.scaled(-ONE) for term in self._reciprocal(operand, context, poles)]
            case Mul(factors):
                return _product([self._reciprocal(f, context, poles) for f in factors], context)
            case Div(top, bottom):
                self._reciprocal(bottom, context, False)
                return _product([self._reciprocal(top, context, poles), self.terms(bottom, context)], context)
            case Pow(base, exponent):
                out = []
                for c, e in self.integers(exponent, context):
                    if e.direction or e.constant < 0:
                        self._power(base, e, c, False)  # The power must have a value before it is inverted.
                    out += self._power(base, -e, c, poles)
                return out
            case Call("factorial", (argument,)) if poles:
                cases = self.integers(argument, context)
                return [Term(*part, factorial(n, -1)) for c, n in cases for part in c.where(n)]
        return [Term(*c, _inverse(summand, c, node)) for c, summand in self._cases(node, context)]

    def scalars(self, node: Expr, context: Context) -> Iterator[tuple[Context, Ratio]]:
        """Return the cases of an expression that is a rational function in each."""
        for c, summand in self._cases(node, context):
            if not summand.is_rational:
                raise Rejected(f"{_short(node)} stands where only a rational function is supported")
            yield c, summand.coefficient

    def _several(self, nodes: tuple[Expr, ...], context: Context) -> list[tuple[Context, list[Ratio]]]:
        found: list[tuple[Context, list[Ratio]]] = [(context, [])]
        for node in nodes:
            if _is_arithmetic(node):
                for c, values in found:
                    values.append(self.rational(node, c))
            else:
                found = [(d, [*values, value]) for c, values in found for d, value in self.scalars(node, c)]
                check_count(len(found))
        return found

    def integers(self, node: Expr, context: Context) -> Iterator[tuple[Context, Linear]]:
        """Return the cases of an expression that must be an integer."""
        for c, value in self.scalars(node, context):
            form, d = _linear(value, node)
            c, quotient = _floor(form, d, c)
            c.forbid(form - quotient * d - 1, "a value that is not an integer", node)
            yield c, quotient

    def rational(self, node: Expr, context: Context) -> Ratio:
        """Return the value of an expression without functions."""
        match node:
            case Number(value):
                return Ratio(value)
            case Name(name) if name in self.scope:
                return self.scope[name]
            case Neg(operand):
                return -self.rational(operand, context)
            case Add(parts):
                return add_ratios([self.rational(part, context) for part in parts])
            case Mul(factors):
                return reduce(Ratio.__mul__, [self.rational(f, context) for f in factors])
            case Pow(base, Number(exponent)):
                return self.rational(base, context) ** exponent
            case Div(top, bottom):
                value = self.rational(top, context)
                for part in bottom.factors if isinstance(bottom, Mul) else (bottom,):
                    value *= _inverse(Product(self.rational(part, context)), context, part).coefficient
                return value
        raise Rejected(f"{_short(node)} is not a rational function of the variables in scope")

    def _cases(self, node: Expr, context: Context) -> Cases:
        if _is_arithmetic(node):
            yield context, Product(self.rational(node, context))
            return
        match node:
            case Neg(operand):
                yield from ((c, Product(-value)) for c, value in self.scalars(operand, context))
            case Add(parts):
                yield from ((c, Product(add_ratios(values))) for c, values in self._several(parts, context))
            case Mul(factors):
                yield from ((c, Product(reduce(Ratio.__mul__, vs))) for c, vs in self._several(factors, context))
            case Div(top, bottom):
                for c, (a, b) in self._several((top, bottom), context):
                    yield c, _inverse(Product(b), c, bottom).scaled(a)
            case Pow(base, exponent):
                for c, e in self.integers(exponent, context):
                    yield from self._power_cases(base, e, c)
            case Mod(operand, modulus):
                multiple = Mul((Number(modulus), Call("floor", (Div(operand, Number(modulus)),))))
                yield from self._cases(Add((operand, Neg(multiple))), context)
            case Call():
                yield from self._call(node, context)
            case _:
                raise Rejected(f"the sum {_short(node)} stands in a denominator, an exponent or an argument")

    def _power_cases(self, base: Expr, exponent: Linear, context: Context) -> Cases:
        for c, value in self.scalars(base, context):
            zero, other = split_at_zeros(value.numerator, c.guard)
            for part in (Context(c.depth, guard) for guard in zero):
                part.forbid(-exponent - 1, "the value 0 under a negative exponent", base)
                yield from ((d, Product()) for d in part.where(-exponent))
                yield from ((d, _NOTHING) for d in part.where(exponent - 1))
            yield from ((Context(c.depth, guard), power(value, exponent)) for guard in other)

    def _call(self, node: Call, context: Context) -> Cases:
        name, arguments = node.name, node.arguments
        if declaration := self.sequences.lookup(name, len(arguments)):
            yield from self._value(declaration, arguments, context)
        elif name == "floor":
            for c, value in self.scalars(arguments[0], context):
                c, quotient = _floor(*_linear(value, node), c)
                yield c, Product(Ratio(to_polynomial(quotient)))
        elif name == "delta":
            for c, holds in self.decide(Compare(arguments, ("==",)), context):
                yield c, Product() if holds else _NOTHING
        elif name == "factorial":
            for c, n in self.integers(arguments[0], context):
                c.forbid(-n - 1, "a negative argument", node)
                yield c, factorial(n)
        elif name in STIRLING:
            for outer, n in self.integers(arguments[0], context):
                for c, k in self.integers(arguments[1], outer):
                    yield from ((d, _NOTHING) for d in c.unless(k, n - k))
                    value = Value(STIRLING[name], n - k, (Ratio(to_polynomial(k)),))
                    factorials = [((UNIT, n), 1), ((UNIT, k), -1), ((UNIT, n - k), -1)]
                    yield from ((d, product(ONE, factorials, (), [(value, 1)])) for d in c.where(k, n - k))
        elif name == "H":
            raise Rejected(f"{_short(node)} stands in a denominator, an exponent or an argument")
        else:
            for outer, top in self.scalars(arguments[0], context):
                for c, length in self.integers(arguments[1], outer):
                    yield from _falling_or_rising(node, top, length, c)

    def _value(self, declaration: Declaration, arguments: tuple[Expr, ...], context: Context) -> Cases:
        parameters = (*arguments[1:], Number(0))[: len(declaration.parameters)]
        for outer, n in self.integers(arguments[0], context):
            support = () if declaration.kind == "recurrent" else (n,)
            for c, values in self._several(parameters, outer):
                yield from ((d, _NOTHING) for d in c.unless(*support))
                for d in c.where(*support):
                    value = Value(declaration, n, tuple(values))
                    require_regular(value, [not free_names(p) for p in parameters], d.guard)
                    yield d, product(values=[(value, 1)])

    def decide(self, condition: Condition, context: Context) -> list[tuple[Context, bool]]:
        """Return the cases of a condition, each with its truth value."""
        if isinstance(condition, Compare) and len(condition.operators) == 1:
            found = []
            (test,), difference = condition.operators, Add((condition.sides[0], Neg(condition.sides[1])))
            for c, value in self.scalars(difference, context):
                constraints = comparison("==" if test == "!=" else test, _linear(value, difference)[0])
                found += [(d, test != "!=") for d in c.where(*constraints)]
                found += [(d, test == "!=") for d in c.unless(*constraints)]
            return found
        undecided = isinstance(condition, And | Compare)
        found = [(context, undecided)]
        for part in links(condition) if isinstance(condition, Compare) else condition.parts:
            found = [case for c, t in found for case in (self.decide(part, c) if t == undecided else [(c, t)])]
            check_count(len(found))
        return found

    def constraints(self, condition: Condition, context: Context) -> list[Linear] | None:
        """Return a condition as linear constraints, or ``None`` if it has an or, a != or a function."""
        if not isinstance(condition, Compare) or "!=" in condition.operators:
            return None
        if not all(map(_is_arithmetic, condition.sides)):
            return None
        found = []
        for (left, right), (test,) in ((link.sides, link.operators) for link in links(condition)):
            found += comparison(test, _linear(self.rational(left, context) - self.rational(right, context), left)[0])
        return found


def links(chain: Compare) -> list[Compare]:
    return [Compare(chain.sides[i : i + 2], (test,)) for i, test in enumerate(chain.operators)]


def comparison(test: str, form: Linear) -> list[Linear]:
    return {"==": [form, -form], ">=": [form], ">": [form - 1], "<=": [-form], "<": [-form - 1]}[test]


def _product(factors: list[list[Term]], context: Context) -> list[Term]:
    return reduce(lambda a, b: multiply(a, b, context.depth), factors)


def _repeated(terms: list[Term], exponent: int, context: Context) -> list[Term]:
    if not exponent:
        return [Term(*context, Product())]
    if len(terms) == 1 and terms[0].depth == context.depth:
        return [Term(context.depth, terms[0].guard, terms[0].summand ** abs(exponent))]
    check_count(abs(exponent))
    return _product([terms] * abs(exponent), context)


def _inverse(summand: Product, context: Context, node: Expr) -> Product:
    if summand.values:
        raise Rejected(f"the sequence in {_short(node)} stands in a denominator")
    if place := zeros(summand.coefficient.numerator, context.guard):
        raise NotDefined(f"the denominator {_short(node)} is not shown to be non-zero", place)
    return Product(summand.coefficient**-1) if summand.is_rational else summand**-1


def _falling_or_rising(node: Call, top: Ratio, length: Linear, context: Context) -> Cases:
    """Return the cases of a binomial, of a falling or rising factorial, or of Gamma(top + length)/Gamma(top)."""
    if node.name == "gamma_ratio":
        if top.denominator or min(top.variables, default=INDICES.stop) < INDICES.stop or is_integer(top.numerator):
            raise Rejected(f"the first argument of {_short(node)} must be a non-integer, free of integer variables")
        yield context, product(factorials=[((top.numerator, length), 1)])
        return
    if node.name == "binomial":
        yield from ((c, _NOTHING) for c in context.where(-length - 1))
    else:
        context.forbid(-length - 1, "a negative length", node)
    for inside in context.where(length):
        # A falling factorial is a rising one of the negated top, up to its sign.
        start = top if node.name == "rising_factorial" else -top
        extra = Product() if node.name == "rising_factorial" else product(powers=[(MINUS_ONE, length)])
        extra *= factorial(length, -1) if node.name == "binomial" else Product()
        yield from ((c, summand * extra) for c, summand in _rising(start, length, inside, node))


def _rising(start: Ratio, length: Linear, context: Context, node: Expr) -> Cases:
    if not length.direction:
        steps = (start + Ratio(p) for p, _ in rising(RING.zero(), length.constant))
        check_polynomial(start.numerator - length.constant, length.constant)
        yield context, Product(reduce(Ratio.__mul__, steps, ONE))
        return
    offset = compose(start.numerator, dict.fromkeys(range(INDICES.stop), RING.zero()))
    form, d = _linear(start - Ratio(offset), node)
    check_count(d)
    context, whole = _floor(form, d, context)
    for remainder in range(d):
        a, gap = offset + RING(remainder) / d, form - whole * d - remainder
        for c in context.where(gap, -gap):
            if not is_integer(a):
                yield c, product(factorials=[((RING(a), whole + length), 1), ((RING(a), whole), -1)])
                continue
            n = whole + int(a.constant_coefficient())
            yield from ((e, factorial(n + length - 1) * factorial(n - 1, -1)) for e in c.where(n - 1))
            yield from ((e, _NOTHING) for e in c.where(-n, n + length - 1))
            for e in c.where(-n - length):
                yield e, product(ONE, [((UNIT, -n), 1), ((UNIT, -n - length), -1)], [(MINUS_ONE, length)])


def is_integer(p: Polynomial) -> bool:
    return p.is_constant() and p.constant_coefficient().denominator() == 1
