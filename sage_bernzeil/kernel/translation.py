"""From an expression to guarded terms with the same value, on a region where it is shown to have one."""

from collections.abc import Iterator, Mapping
from functools import reduce
from typing import NamedTuple

from ..errors import LimitError
from ..language import limits
from ..language.sequences import STIRLING, Declaration, Sequences
from ..language.sizes import check_count, counted
from ..language.syntax import (
    Add,
    Call,
    Compare,
    Condition,
    Div,
    Expr,
    Mod,
    Mul,
    Name,
    Neg,
    Node,
    Number,
    Pow,
    Sum,
    children,
    free_names,
)
from .binomials import falling_or_rising
from .contexts import Cases, Context, comparison, floor, linear_form, links, short
from .failures import NotDefined, Rejected
from .linear import INDICES, Linear
from .products import NOTHING, Product, factorial, power, product
from .ratio import ONE, UNIT, Ratio, add_ratios, is_integer, to_polynomial
from .terms import Term, index, multiply
from .values import Value, require_regular
from .vanishing import split_at_zeros, zeros


def _is_arithmetic(node: Node) -> bool:
    """Tell whether an expression is a rational function as written, and so needs no cases."""
    if isinstance(node, Pow):
        return isinstance(node.exponent, Number) and _is_arithmetic(node.base)
    return not isinstance(node, Call | Sum | Mod) and all(map(_is_arithmetic, children(node)))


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
                    return counted(term for part in parts for term in self.terms(part, context))
                case Mul(factors):
                    return _product([self.terms(f, context) for f in factors], context)
                case Div(top, bottom):
                    return _product([self.terms(top, context), self._reciprocal(bottom, context, True)], context)
                case Pow(base, exponent):
                    cases = self.integers(exponent, context)
                    return counted(term for c, e in cases for term in self._power(base, e, c, True))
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
                    check_count(len(out))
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
                return _product([self._reciprocal(top, context, poles), self._nonzero(bottom, context)], context)
            case Pow(base, exponent):
                out = []
                for c, e in self.integers(exponent, context):
                    if e.direction:
                        out += [Term(*d, _inverse(p, d, node)) for d, p in self._power_cases(base, e, c)]
                    elif e.constant < 0:
                        out += _repeated(self._nonzero(base, c), e.constant, c)
                    else:
                        out += self._power(base, -e, c, poles)
                return out
            case Call("factorial", (argument,)) if poles:
                cases = self.integers(argument, context)
                return [Term(*part, factorial(n, -1)) for c, n in cases for part in c.where(n)]
        return [Term(*c, _inverse(summand, c, node)) for c, summand in self._cases(node, context)]

    def _nonzero(self, node: Expr, context: Context) -> list[Term]:
        """Return an expression that must be finite and non-zero. At each point, its reciprocal is one summand."""
        return [term._replace(summand=term.summand**-1) for term in self._reciprocal(node, context, False)]

    def scalars(self, node: Expr, context: Context) -> Iterator[tuple[Context, Ratio]]:
        """Return the cases of an expression that is a rational function in each."""
        for c, summand in self._cases(node, context):
            if not summand.is_rational:
                raise Rejected(f"{short(node)} stands where only a rational function is supported")
            yield c, summand.coefficient

    def _several(self, nodes: tuple[Expr, ...], context: Context) -> list[tuple[Context, list[Ratio]]]:
        found: list[tuple[Context, list[Ratio]]] = [(context, [])]
        for node in nodes:
            if _is_arithmetic(node):
                for c, values in found:
                    values.append(self.rational(node, c))
            else:
                found = counted((d, [*values, value]) for c, values in found for d, value in self.scalars(node, c))
        return found

    def integers(self, node: Expr, context: Context) -> Iterator[tuple[Context, Linear]]:
        """Return the cases of an expression that must be an integer."""
        for c, value in self.scalars(node, context):
            form, d = linear_form(value, node)
            c, quotient = floor(form, d, c)
            c.forbid(form - quotient * d - 1, "a value that is not an integer", node)
            yield c, quotient

    def rational(self, node: Expr, context: Context) -> Ratio:
        """Return the value of an expression without functions."""
        match node:
            case Number(number):
                return Ratio(number)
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
        raise Rejected(f"{short(node)} is not a rational function of the variables in scope")

    def constraints(self, condition: Condition, context: Context) -> list[Linear] | None:
        """Return a condition as linear constraints, or ``None`` if it has an and, an or, a != or a function."""
        if not isinstance(condition, Compare) or "!=" in condition.operators or not _is_arithmetic(condition):
            return None
        forms = ((test, linear_form(self.rational(gap, context), gap)[0]) for gap, test in links(condition))
        return [c for test, form in forms for c in comparison(test, form)]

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
                for c, value in self.scalars(operand, context):
                    form, d = linear_form(value, node)
                    c, quotient = floor(form, d * modulus, c)
                    yield c, Product(value - Ratio(to_polynomial(quotient * modulus)))
            case Call():
                yield from self._call(node, context)
            case _:
                raise Rejected(f"the sum {short(node)} stands in a denominator, an exponent or an argument")

    def _power_cases(self, base: Expr, exponent: Linear, context: Context) -> Cases:
        for c, value in self.scalars(base, context):
            zero, other = split_at_zeros(value.numerator, c.guard)
            for part in (Context(c.depth, guard) for guard in zero):
                part.forbid(-exponent - 1, "the value 0 under a negative exponent", base)
                yield from ((d, Product()) for d in part.where(-exponent))
                yield from ((d, NOTHING) for d in part.where(exponent - 1))
            yield from ((Context(c.depth, guard), power(value, exponent)) for guard in other)

    def _call(self, node: Call, context: Context) -> Cases:
        name, arguments = node.name, node.arguments
        if declaration := self.sequences.lookup(name, len(arguments)):
            yield from self._value(declaration, arguments, context)
        elif name == "floor":
            for c, value in self.scalars(arguments[0], context):
                c, quotient = floor(*linear_form(value, node), c)
                yield c, Product(Ratio(to_polynomial(quotient)))
        elif name == "delta":
            for c, (a, b) in self._several(arguments, context):
                gap = linear_form(a - b, node)[0]
                yield from ((d, Product()) for d in c.where(gap, -gap))
                yield from ((d, NOTHING) for d in c.unless(gap, -gap))
        elif name == "factorial":
            for c, n in self.integers(arguments[0], context):
                c.forbid(-n - 1, "a negative argument", node)
                yield c, factorial(n)
        elif name in STIRLING:
            for outer, n in self.integers(arguments[0], context):
                for c, k in self.integers(arguments[1], outer):
                    yield from ((d, NOTHING) for d in c.unless(k, n - k))
                    scaled = Value(STIRLING[name], n - k, (Ratio(to_polynomial(k)),))
                    factorials = [((UNIT, n), 1), ((UNIT, k), -1), ((UNIT, n - k), -1)]
                    yield from ((d, product(ONE, factorials, (), [(scaled, 1)])) for d in c.where(k, n - k))
        elif name == "H":
            raise Rejected(f"{short(node)} stands in a denominator, an exponent or an argument")
        else:
            for outer, top in self.scalars(arguments[0], context):
                for c, length in self.integers(arguments[1], outer):
                    yield from (_gamma_ratio if name == "gamma_ratio" else falling_or_rising)(node, top, length, c)

    def _value(self, declaration: Declaration, arguments: tuple[Expr, ...], context: Context) -> Cases:
        parameters = (*arguments[1:], Number(0))[: len(declaration.parameters)]
        for outer, n in self.integers(arguments[0], context):
            support = () if declaration.kind == "recurrent" else (n,)
            for c, values in self._several(parameters, outer):
                yield from ((d, NOTHING) for d in c.unless(*support))
                for d in c.where(*support):
                    value = Value(declaration, n, tuple(values))
                    require_regular(value, [not free_names(p) for p in parameters], d.guard)
                    yield d, product(values=[(value, 1)])


def _gamma_ratio(node: Call, start: Ratio, length: Linear, context: Context) -> Cases:
    """Return Gamma(start + length)/Gamma(start), which only a proof may write."""
    if start.denominator or min(start.variables, default=INDICES.stop) < INDICES.stop or is_integer(start.numerator):
        raise Rejected(f"the first argument of {short(node)} must be a non-integer, free of integer variables")
    yield context, product(factorials=[((start.numerator, length), 1)])


def _product(factors: list[list[Term]], context: Context) -> list[Term]:
    return reduce(lambda a, b: multiply(a, b, context.depth), factors)


def _repeated(terms: list[Term], exponent: int, context: Context) -> list[Term]:
    if not exponent:
        return [Term(*context, Product())]
    if len(terms) == 1 and terms[0].depth == context.depth:
        return [Term(context.depth, terms[0].guard, terms[0].summand ** abs(exponent))]
    if abs(exponent) > limits.DEGREE:
        raise LimitError(f"a product would have more than {limits.DEGREE} factors")
    return _product([terms] * abs(exponent), context)


def _inverse(summand: Product, context: Context, node: Expr) -> Product:
    if summand.values:
        raise Rejected(f"the sequence in {short(node)} stands in a denominator")
    if place := zeros(summand.coefficient.numerator, context.guard):
        raise NotDefined(f"the denominator {short(node)} is not shown to be non-zero", place)
    return Product(summand.coefficient**-1) if summand.is_rational else summand**-1
