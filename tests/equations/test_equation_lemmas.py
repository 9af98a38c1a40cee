"""The lemmas behind the rules for equations, each against plain computation."""

import itertools
import math
import random

from sage_orbit import LinearRecurrence, RecurrenceEquation
from sage_orbit._proof.arithmetic.balls import Real
from sage_orbit._proof.arithmetic.orthants import Linear, Orthant
from sage_orbit._proof.arithmetic.regions import Region, points_of_a_box
from sage_orbit._proof.equations.rules.congruence import cycle, sifted
from sage_orbit._proof.equations.sizes.bases import Bases
from sage_orbit._proof.equations.sizes.estimates import Rough, least_size
from sage_orbit._proof.equations.sizes.logarithms import Bound, total
from sage_orbit._proof.errors import NotApplicable
from sage_orbit._proof.normal_form.equation import Filter
from sage_orbit._proof.normal_form.factors import Recurrence
from sage_orbit._proof.normal_form.relations import negated, vanishes_identically
from sage_orbit._proof.transcendence import theorems
from sage_orbit._proof.transcendence.lattice import Lattice
from sage_orbit._report.equations.balances import steps_of
from sage_orbit._solver.equations.estimating import bases_for, growth_of, main_estimate

import pytest
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

F = LinearRecurrence([1, 1], [0, 1])
GOLDEN = (1 + 5**0.5) / 2


def recurrence(coefficients, initial):
    return Recurrence(tuple(map(QQ, coefficients)), tuple(map(QQ, initial)))


def case_of(text):
    return RecurrenceEquation(text)._question.cases[0]


def nodes(text, rule):
    equation = RecurrenceEquation(text)
    equation.solutions()
    pending = list(equation._solution.trees)
    while pending:
        node = pending.pop()
        pending += node.children
        if node.rule == rule:
            yield node


@pytest.mark.parametrize("seed", range(60))
def test_least_values_on_a_region(seed):
    rng = random.Random(seed)
    forms = [Linear(tuple(rng.randint(-3, 3) for _ in "xyz"), rng.randint(-4, 9)) for _ in range(rng.randint(1, 4))]
    region = Region(3, [*(Linear.unit(3, j) for j in range(3)), *forms])
    points = [p for p in itertools.product(range(14), repeat=3) if all(form.at(p) >= 0 for form in forms)]
    assert not (region.is_empty and points)
    if all(form.indices for form in forms):
        assert list(points_of_a_box([range(14)] * 3, forms)) == points
    for goal in (Linear(tuple(rng.randint(-2, 3) for _ in "xyz")) for _ in range(8 * bool(points))):
        least = region.least(goal)
        assert least is None or least <= min(map(goal.at, points))
        assert (least is None) == any(goal.at(ray) < 0 for ray in region.rays)
    assert all(form.at(ray) >= form.constant for form in forms for ray in region.rays)
    assert all(f.at(v) + (d - 1) * f.constant >= 0 for f in region.forms for v, d in region.vertices)


@pytest.mark.parametrize(
    ("coefficients", "initial"),
    [([1, 1], [0, 1]), ([1, 1, 1], [0, 0, 1]), ([4, -5, 2], [7, -3, 2]), (["5/2", -1], [1, 9])],
)
def test_a_main_estimate_holds_at_every_term(coefficients, initial):
    sequence = recurrence(coefficients, initial)
    root = growth_of(sequence).root
    bases, words = bases_for((root,))
    _, error, decay = main_estimate(sequence, bases, words[root], 0)
    rho = float(bases.logarithm(words[root]).exp())
    lead = float(sequence.at(200)) / rho**200
    ratios = [abs(float(sequence.at(k)) / (lead * rho**k) - 1) * math.exp(decay * k) for k in range(25)]
    assert error / 30 < max(ratios) <= error


@pytest.mark.parametrize(("coefficients", "initial", "rate"), [([1, -2], [0, 1], "35/100"), ([2, -1], [0, 1], "1/20")])
def test_a_rough_estimate_holds_at_every_term(coefficients, initial, rate):
    sequence = recurrence(coefficients, initial)
    size, rate = Rough(least_size(sequence, QQ(rate), 0), QQ(rate))
    assert all(abs(sequence.at(k)) <= size * Real(rate * k).exp() for k in range(200))
    with pytest.raises(NotApplicable, match="too large"):
        least_size(sequence, -rate, 0)


def test_the_floor_and_the_weight_hold_at_every_point():
    (node,) = (n for n in nodes("fibonacci(n) - fibonacci(m) = 3^a and n >= m + 2", "sizes") if n.details.rounds[1:])
    for _, step in steps_of(node.details.rounds[0].root):
        balance, logarithms = step.balance, step.balance.sizes.logarithms
        for a, m, n in (p for p in itertools.product(range(0, 24, 3), range(12), range(24)) if p[2] >= p[1] + 2):

            def value(size, point=(a, m, n), logarithms=logarithms):
                return math.exp(size.slope(point, logarithms) + size.at_zero(logarithms))

            kept, true = [GOLDEN**n / 5**0.5, -(GOLDEN**m) / 5**0.5, -(3**a)], F[n] - F[m] - 3**a
            sums = [sum(kept[t] for t in group) for group in balance.groups]
            heads = [abs(kept[group[0]]) for group in balance.groups]
            assert all(abs(s) >= float(balance.floor) * head * (1 - 1e-9) for s, head in zip(sums, heads, strict=True))
            largest = max(value(balance.parts[branch.part]) for branch in step.branches)
            assert abs(true - sum(sums)) <= float(balance.weight(step.stand_ins)) * largest + 1e-4


@pytest.mark.parametrize("gap", [0, 1, 5, 40])
def test_the_height_of_a_sum_of_two_powers(gap):
    """The number is (1 + 2^-gap) sqrt(5), whose square is rational."""
    (node,) = (n for n in nodes("fibonacci(n) = 2^a + 2^b and a >= b", "sizes") if n.details.rounds[1:])
    (form,) = (step.form for _, step in steps_of(node.details.rounds[0].root) if step.form.parameters)
    true = math.log((5 * (1 + QQ(2) ** -gap) ** 2).height()) / 2
    assert true <= float(form.height([Bound(gap)]).factor) < true + 1.5


def test_matveevs_constant_for_real_fields():
    """As in the papers on Fibonacci numbers, which get 9.7 * 10^11 for three logarithms in degree 2."""
    assert float(theorems.real_matveev(2, [Real(1)] * 3)) == pytest.approx(1.4 * 30**6 * 3**4.5 * 4 * (1 + math.log(2)))


def test_a_bound_with_logarithms_excludes_all_later_values():
    bound = Bound(QQ(10**6), 2)
    last = max(n for n in range(10**8, 10**9, 10**6) if n <= 10**6 * (1 + math.log(n)) ** 2)
    assert (bound.excludes_from(last), bound.excludes_from(last + 10**6)) == (False, True)
    assert not Bound(QQ("1/2"), 9).excludes_from(1)  # L^9 / N still grows there
    assert total([bound, Bound(-5)]).factor == 10**6


def test_the_bound_on_relations_holds_for_powers_of_the_golden_ratio():
    """Its b-th power has the height b log(golden) / 2."""
    bases = Bases([growth_of(recurrence([1, 1], [0, 1])).root])
    assert float(bases.relation_bound([0])) * math.log(GOLDEN) / 2 > 1


def test_roots_that_nearly_agree_are_not_related():
    roots = [growth_of(Recurrence.powers_of(base)).root for base in (2**500, 2**500 + 1, 2**250)]
    assert (len(bases_for(tuple(roots[:2]))[0]), len(bases_for(tuple(roots[::2]))[0])) == (2, 1)


def test_divisibility_finds_the_largest_valuation():
    (node,) = nodes("fibonacci(n) = m*2^m + 1", "divisibility")
    assert node.details.lemma.largest_m(2, 2999) == max(Integer(u - 1).valuation(2) for u in F[3:3000])


@pytest.mark.parametrize("moduli", [[8], [9, 7], [5, 11, 16], [11, 3]])
def test_a_congruence_keeps_exactly_the_tuples_that_fit(moduli):
    case = case_of("fibonacci(n + 2*b) + 5 = 2^a*3^b and a >= 4 and b >= 2")
    left = sifted(case.relations[0], case.region, moduli)[-1]
    starts, terms = (4, 2, 0), list(F[:2000])
    box = itertools.product(*(range(start, start + period) for start, period in zip(starts, left.periods, strict=True)))
    fitting = [p for p in box if all((terms[p[2] + 2 * p[1]] + 5 - 2 ** p[0] * 3 ** p[1]) % m == 0 for m in moduli)]
    expected = {tuple(x % period for x, period in zip(p, left.periods, strict=True)) for p in fitting}
    assert set(zip(*(column.tolist() for column in left.columns), strict=True)) == expected


@pytest.mark.parametrize("modulus", [2, 97, 360, 2**10, 3**5 * 7])
@pytest.mark.parametrize(
    ("coefficients", "initial"), [([1, 1], [0, 1]), ([0, 1, 1], [3, 0, 2]), (["1/11", -1], [1, "2/13"]), ([11], [1])]
)
def test_a_cycle_is_one_least_period(coefficients, initial, modulus):
    rule, terms = ([int(QQ(x) % modulus) for x in numbers] for numbers in (coefficients, initial))
    order = len(rule)
    while len(terms) == order or terms[-order:] != terms[:order]:
        terms.append(sum(c * terms[-1 - j] for j, c in enumerate(rule)) % modulus)
    assert cycle(recurrence(coefficients, initial), 0, modulus).tolist() == terms[:-order]


def test_a_period_may_just_reach_the_limit():
    powers_of_five = recurrence([5], [1])  # modulo 2^k, the period is 2^(k - 2)
    assert cycle(powers_of_five, 0, 2**19).tolist() == [pow(5, n, 2**19) for n in range(2**17)]
    with pytest.raises(NotApplicable, match="no period"):
        cycle(powers_of_five, 0, 2**20)


def test_a_cycle_modulo_a_large_prime_does_not_overflow():
    p = 2**31 - 1
    a, b, c = (pow(7, (p - 1) // period, p) for period in (331, 9, 3))
    rule = [(a + b + c) % p, -(a * b + a * c + b * c) % p, a * b * c % p]
    terms = [sum(pow(root, n, p) for root in (a, b, c)) % p for n in range(331 * 9)]
    assert cycle(recurrence(rule, terms[:3]), 0, p).tolist() == terms


def test_a_power_that_is_not_yet_periodic_is_refused():
    case = case_of("2^a = 3^b + 1 and a >= 2")
    with pytest.raises(NotApplicable, match="no period"):
        sifted(case.relations[0], case.region, [8])


@pytest.mark.parametrize("modulus", [0, 3])
@pytest.mark.parametrize("is_a_multiple", [True, False])
def test_the_parts_of_a_filter_are_its_points(modulus, is_a_multiple):
    form = Linear((1, -2), 1)
    parts = Filter(form, modulus, is_a_multiple).parts_of(Orthant.whole(2))
    remainders = {p: form.at(p) % modulus if modulus else form.at(p) for p in itertools.product(range(9), repeat=2)}
    expected = [point for point, remainder in remainders.items() if (remainder == 0) is is_a_multiple]
    assert sorted(point for part in parts for point in part.below(9)) == expected


def test_an_identity_needs_all_its_values():
    def sum_of(text):
        return case_of(f"{text} = 2^m").relations[0].monomials

    true = sum_of("fibonacci(n + m + 1) - fibonacci(n + 1)*fibonacci(m + 1) - fibonacci(n)*fibonacci(m)")
    assert vanishes_identically(true + negated(sum_of("0*fibonacci(n)")))
    assert not vanishes_identically(true + negated(sum_of("n*(n - 1)*(n - 2)*fibonacci(n)")))


def test_rows_that_approximate_badly_are_refused():
    """Both are convergents of log 3 / log 2, the worse with an error of 1/332."""
    logs, rows = [Real(3).log(), Real(2).log()], [[84, 53], [485, 306]]
    assert Lattice(logs, 70, rows).cost > 0
    with pytest.raises(NotApplicable, match="do not approximate"):
        Lattice(logs, 90, rows)
