"""Certificates of every route verify, and no weakened one does."""

import copy
import functools
import json
import random
from pathlib import Path

from sage_orbit import InvalidCertificate, Undecided, WitnessSet, verify
from sage_orbit._proof import limits
from sage_orbit._report.certificate import certificate_of
from sage_orbit._solver.zeros.records import BoundStep
from sage_orbit._solver.zeros.search.estimates import Estimates
from sage_orbit._solver.zeros.search.lifting import find_cover
from sage_orbit._solver.zeros.search.primes import PrimePool
from sage_orbit._solver.zeros.solution import Proof

import pytest
from sage.matrix.special import block_diagonal_matrix, companion_matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from generators import FIELDS, planted_orbit, planted_sequence, t
from oracles import Orbit, Sequence
from samples import BERSTEL, DOUBLE_ZERO, FOUR_EQUAL, ORDER_5, PAPER, THREE_DOMINANT, TWO_DOMINANT, from_formula


def first_proof(case):
    """The certificate of the proof that the solver finds first, before it prefers congruences."""
    solution = case.solution()
    return certificate_of(solution.question, solution.first_proof(None))


def by_lemma(case, name):
    """A certificate that takes this lemma's bound as it is, with a p-adic cover."""
    solution = case.solution()
    found, problem = solution.witnesses(None), solution.question.reduction.problem
    estimates = Estimates(problem)
    estimate = estimates.best(lemma for lemma in estimates.all() if lemma.name == name)
    local = min((local for local in PrimePool(problem).more(5000) if local.residues), key=lambda local: local.period)
    step = BoundStep(
        problem, solution.first_proof(None).forward.witnesses, estimate, None, find_cover(local, estimate.bound)
    )
    return certificate_of(solution.question, Proof(step, None, found))


def cut_with_an_isolated_witness():
    A = block_diagonal_matrix([companion_matrix(f) for f in (t**5 - 1, t**7 - 1, t**3 - 2)], subdivide=False)
    x = vector(QQ, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0])
    y = A**4 * x
    return Orbit(A, x, [A**200 * x, [*y[:12], 0, 0, 0], [0] * 12 + list(y[12:])], horizon=250)


s = FIELDS[0]["t"].gen()
MAKERS = {
    "trivial": lambda: Sequence([0], [1, 0, 4]).certificate(),
    "polynomial": lambda: Sequence([2, -1], [-(10**30), 1 - 10**30]).certificate(),
    "split": PAPER.certificate,
    "cut": lambda: cut_with_an_isolated_witness().certificate(),
    "sieve": ORDER_5.certificate,
    "sieve over a field": lambda: planted_orbit(s**4 + FIELDS[0].gen() * s + 2, [30, 2]).certificate(),
    "double zero": DOUBLE_ZERO.certificate,
    "negative": lambda: Sequence([1, 1, 1], [0, 1, 1]).certificate(negative=True),
    "one dominant": lambda: planted_sequence(t**3 - t - 1, [200, 5]).certificate(),
    "two dominant": lambda: first_proof(planted_sequence(TWO_DOMINANT, [200, 5])),
    "three dominant": lambda: first_proof(planted_sequence(THREE_DOMINANT, [200, 5, 9])),
    "huge witness": lambda: first_proof(from_formula((t**2 - t - 1) ** 2, lambda n: (n - 10**30) * (2, 1, 3, 4)[n])),
    "prime ideal": lambda: by_lemma(planted_sequence(FOUR_EQUAL, [200, 5, 9]), "prime-ideal"),
    "few roots": lambda: by_lemma(planted_orbit(t**4 - t - 1, [200, 5]), "few-roots"),
    "support": lambda: by_lemma(planted_orbit(t**4 - t - 1, [200, 5]), "one-dominant"),
    "cluster": lambda: by_lemma(BERSTEL, "several-dominant"),
}


@functools.cache
def _text(name):
    return json.dumps(MAKERS[name]())


def made(name):
    return json.loads(_text(name))


def claim_of(certificate):
    return WitnessSet(map(int, certificate["isolated"]), [tuple(map(int, p)) for p in certificate["progressions"]])


@pytest.mark.parametrize("name", MAKERS)
def test_every_route_verifies(name):
    certificate = made(name)
    assert set(certificate) == {"format", "problem", "isolated", "progressions", "proof"}
    assert verify(certificate) == verify(_text(name)) == claim_of(certificate)


@pytest.mark.parametrize("name", MAKERS)
def test_false_claims_are_rejected(name):
    certificate = made(name)
    miss = next(n for n in range(400) if n not in claim_of(certificate))
    forgeries = [certificate | {"isolated": [*certificate["isolated"], miss]}]
    forgeries += [
        certificate | {key: certificate[key][:-1]} for key in ("isolated", "progressions") if certificate[key]
    ]
    for forged in forgeries:
        with pytest.raises(InvalidCertificate, match="claims"):
            verify(forged)


@pytest.mark.parametrize("version", [2, 3])
def test_stored_certificates_of_later_formats_still_verify(version):
    lines = (Path(__file__).parents[1] / "stored" / f"certificates-{version}.jsonl").read_text().splitlines()
    assert [str(verify(pair["certificate"])) for pair in map(json.loads, lines)] == [
        pair["answer"] for pair in map(json.loads, lines)
    ]


def test_stored_certificates_still_verify():
    for line in (Path(__file__).parents[1] / "stored" / "certificates-1.jsonl").read_text().splitlines():
        assert verify(line) == claim_of(json.loads(line))


def edited(name, path, change):
    """The certificate with one value of its forward step changed, or removed if ``change`` is None."""
    certificate = made(name)
    *steps, last = ["forward", *path]
    holder = functools.reduce(lambda value, key: value[key], steps, certificate["proof"])
    if change is None:
        del holder[last]
    else:
        holder[last] = change(holder[last]) if callable(change) else change
    return certificate


MUTATIONS = [
    ("one dominant", [], {"step": "trivial"}, "zero or everything"),
    ("one dominant", [], {"step": "polynomial"}, "several roots"),
    ("one dominant", ["prime"], 7, "unknown key 'prime'"),
    ("one dominant", ["theorem"], "matveev", "unknown key 'theorem'"),
    ("two dominant", ["prime"], 7, "unknown key 'prime'"),
    ("few roots", ["support"], [0, 1, 2], "unknown key 'support'"),
    ("cut", ["classes"], lambda parts: [*parts, {"residue": -1, "junk": 0}], "unknown key 'junk'"),
    ("cut", ["classes"], lambda parts: [*parts, parts[0] | {"residue": -1}], "no class that needs this entry"),
    ("cut", ["classes"], lambda parts: [parts[0] | {"proof": 0}, *parts], "has an entry already"),
    ("sieve", ["primes", 0, "root"], 0, "need no root"),
    ("double zero", ["multiple", "orders"], [], "at least one zero"),
    ("one dominant", ["bound"], 200, "does not give this bound"),
    ("one dominant", ["lemma"], "several-dominant", "does not give this bound"),
    ("two dominant", ["lemma"], "few-roots", "do not give these two bounds"),
    ("two dominant", ["bound"], 10**9, "do not give these two bounds"),
    ("cluster", ["theorem"], "baker-wustholz", "does not give this bound"),
    ("two dominant", ["reduction", "bound"], 20, "do not give these two bounds"),
    ("two dominant", ["reduction", "denominator"], lambda q: str(int(q) + 1), "do not give these two bounds"),
    ("two dominant", ["reduction", "denominator"], 0, "do not give these two bounds"),
    ("two dominant", ["reduction"], None, "a scan may have at most"),
    ("three dominant", ["reduction", "bound"], 20, "do not give these two bounds"),
    ("prime ideal", ["prime"], 5, "does not give this bound"),
    ("prime ideal", ["prime"], 49, "not prime"),
    ("prime ideal", ["prime"], None, "needs a prime"),
    ("prime ideal", ["bound"], lambda n: str(int(n) // 2), "does not give this bound"),
    ("few roots", ["bound"], lambda n: str(int(n) // 2), "does not give this bound"),
    ("support", ["support"], None, "none is chosen"),
    ("support", ["support"], [0, 1, 2, 3], "does not determine one equation"),
    ("huge witness", ["cover", "trees"], lambda trees: trees[:-1], "do not match"),
    ("huge witness", ["cover", "precision"], 5, "not narrowed"),
    ("huge witness", ["cover", "equation"], 1, "do not match"),
    ("huge witness", ["cover", "period"], lambda m: m + 1, "too few roots"),
    ("cluster", ["cover", "trees", 0], 0, "not narrowed"),
    ("cluster", ["cover", "trees", 0], lambda tree: tree[:-1], "not split into"),
    ("cluster", ["cover", "trees", 1], 2, "outside its class"),
    ("split", ["classes"], lambda parts: parts[:-1], "exactly when the target"),
    ("split", ["classes"], lambda parts: parts[:1], "at least two classes"),
    ("cut", ["classes"], [], "left open"),
    ("cut", ["cuts"], lambda cuts: cuts[:1], "left open"),
    ("cut", ["cuts", 0, "factor"], [5, 1], "no factor"),
    ("cut", ["cuts", 0, "modulus"], 1, "gives no condition"),
    ("cut", ["classes", 0, "modulus"], 11, "does not divide"),
    ("sieve", ["primes"], lambda primes: primes[:-1], "left open"),
    ("sieve", ["zeros"], [], "left open"),
    ("sieve", ["zeros"], [2, 7], "no witness"),
    ("sieve", ["primes", 0, "prime"], 91, "no prime"),
    ("sieve", ["primes", 0, "prime"], 5, "too few roots"),
    ("sieve", ["primes", 0, "period"], lambda m: m // 2, "too few roots"),
    ("sieve over a field", ["primes", 0, "root"], 0, "no simple root"),
    ("double zero", ["multiple"], None, "left open"),
    ("double zero", ["multiple", "relations"], [], "do not show a zero of this order"),
    ("double zero", ["multiple", "relations", 0], [1, 0, 0, 0, 0, 0], "relation is false"),
    ("double zero", ["multiple", "orders"], [[0, 3]], "do not show a zero of this order"),
    ("double zero", ["multiple", "orders"], [[5, 2]], "not among the zeros"),
    ("double zero", ["multiple"], lambda m: m | {"roots": m["roots"][1:], "relations": []}, "not those of the modulus"),
]
ABSURD = [
    ("one dominant", ["bound"], 10**15, "a scan may have at most"),
    ("sieve", ["primes", 0, "period"], 10**12, "limit|range"),
    ("sieve", ["primes"], [{"prime": 101, "period": 2**22}] * 20, "add up to more"),
    ("sieve", ["zeros"], ["9" * 50000], "limit"),
    ("huge witness", ["cover", "precision"], 10**9, "limit|range"),
    ("huge witness", ["cover", "trees", 0], json.loads("[" * 50 + "]" * 50), "nested"),
    ("two dominant", ["reduction", "denominator"], "7" * 5000, "limit"),
    ("cut", ["cuts", 0, "modulus"], 10**9, "limit|range"),
    ("double zero", ["multiple", "relations", 0, 0], 10**9, "limit|range"),
    ("one dominant", ["bound"], "__import__('os').getpid()", "not an integer"),
]


@pytest.mark.parametrize(("name", "path", "change", "complaint"), MUTATIONS + ABSURD, ids=lambda v: str(v)[:20])
def test_a_weakened_or_absurd_step_is_rejected_by_name(name, path, change, complaint):
    with pytest.raises(InvalidCertificate, match=rf"^certificate\.proof\.forward.*({complaint})"):
        verify(edited(name, path, change))


def test_the_negative_indices_need_their_own_proof():
    certificate = made("negative")
    del certificate["proof"]["backward"]
    with pytest.raises(InvalidCertificate, match="claims"):
        verify(certificate)


def test_negative_powers_need_an_invertible_matrix():
    step = {"step": "bound", "lemma": "one-dominant", "bound": 32}
    problem = {"A": [[0, 0], [0, 2]], "x": [1, 1], "V": [[1, 0]], "offset": [0, "1/2"]}
    proof = {"forward": step, "backward": step}
    certificate = {"format": 1, "problem": problem, "isolated": [-1], "progressions": [], "proof": proof}
    with pytest.raises(InvalidCertificate, match="singular"):
        verify(certificate)
    problem["A"][0][0] = 3
    assert verify(certificate) == {-1}


def about_fibonacci(step, progressions=()):
    problem = {"coefficients": [1, 1], "initial": [0, 1]}
    return {"format": 1, "problem": problem, "isolated": [0], "progressions": progressions, "proof": {"forward": step}}


def test_the_total_work_of_a_check_is_limited(monkeypatch):
    nested = scan = {"step": "bound", "lemma": "one-dominant", "bound": 32}
    for depth in range(25):
        nested = {"step": "split", "classes": [nested, scan]}
        if depth == 18:
            assert verify(about_fibonacci(nested), time_limit=1000) == {0}
    with pytest.raises(InvalidCertificate, match=r"numbers grow past the limit.*time_limit"):
        verify(about_fibonacci(nested))
    with pytest.raises(Undecided, match="time limit of 0 s"):
        verify(about_fibonacci(nested), time_limit=0)
    with pytest.raises(InvalidCertificate, match="add up to more"):
        verify(about_fibonacci({"step": "split", "classes": [scan | {"bound": 2**26}] * 3}))
    huge = made("cut")
    huge["proof"]["forward"]["cuts"][0] = {"factor": [-(10**90), 1], "modulus": 2**16}
    with pytest.raises(InvalidCertificate, match="numbers grow"):
        verify(huge)
    # Nothing else counts the work of 2^29 classes that share their data.
    for _ in range(29):
        scan = {"step": "split", "classes": [scan, scan]}
    monkeypatch.setattr(limits, "CHECK_SECONDS", 0)
    monkeypatch.setattr(limits, "FREE_STRIDE", 2**30)
    with pytest.raises(InvalidCertificate, match="passed the limit of"):
        verify(about_fibonacci(scan))


@pytest.mark.parametrize("progressions", [[[0, 2], [10**12 + 1, 4]], [[-(10**13), 1]], [[0, 4], [10**50 + 2, 4]]])
def test_a_claim_costs_as_much_as_its_description(progressions):
    with pytest.raises(InvalidCertificate, match="it claims"):
        verify(about_fibonacci({"step": "bound", "lemma": "one-dominant", "bound": 32}, progressions))


def test_another_description_of_the_same_set_is_accepted():
    assert verify(made("split") | {"isolated": [2], "progressions": [[5, 3]]}) == PAPER.witnesses()


def test_congruences_are_preferred_to_transcendence():
    assert first_proof(BERSTEL)["proof"]["forward"]["lemma"] == "several-dominant"
    assert BERSTEL.certificate()["proof"]["forward"]["step"] == "sieve"


@pytest.mark.parametrize(
    "junk", [None, 3, [], {}, "", "{", '{"format": 2}', "[" * 10**5, _text("split")[:-9]], ids=lambda v: str(v)[:12]
)
def test_malformed_certificates(junk):
    with pytest.raises(InvalidCertificate):
        verify(junk)


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


JUNK = [None, True, -1, 0, 1, 2, 3, 7, 1.5, "x", "1/2", "1/0", [], [[]], [0], [1, 1], {}, {"step": "trivial"}, 2**70]


def fuzz(name, rng):
    """Change one value at random. The checker must refuse, or prove what is true."""
    certificate = made(name)
    *steps, last = rng.choice(list(places(certificate))[1:])
    holder = functools.reduce(lambda value, key: value[key], steps, certificate)
    if rng.random() < 0.2:
        del holder[last]
    else:
        holder[last] = copy.deepcopy(rng.choice(JUNK))
    try:
        proved = verify(certificate)
    except InvalidCertificate:
        return
    assert proved == claim_of(made(name))


@pytest.mark.parametrize("name", MAKERS)
def test_fuzzed_certificates(name):
    rng = random.Random(name)
    for _ in range(60):
        fuzz(name, rng)
