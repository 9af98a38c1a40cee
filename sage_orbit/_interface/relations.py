"""The lattice of multiplicative relations among users' numbers."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ

from .._input import algebraics
from .._input.base import common_base
from .._proof.language.numerals import seconds
from .._proof.reading.part import Part
from .._proof.relations import sublattices, words
from .._proof.runtime.threads import require_main_thread
from .._solver.relations.search import find_words
from .._solver.stopping import finished
from .tracebacks import short_traceback


@short_traceback
def multiplicative_relations(numbers: Any, time_limit: Any = None) -> Any:
    r"""
    Return the lattice of all integer vectors `e` with `a_1^{e_1} \cdots a_k^{e_k} = 1`, as a submodule of ``ZZ^k``.

    INPUT:

    - ``numbers`` -- the `a_j`: a list of non-zero numbers in ``QQ``, ``AA``, ``QQbar`` or a number field
    - ``time_limit`` -- seconds, after which :class:`Undecided` is raised

    It is :doc:`proved <proofs_commuting>` that each vector is a relation, and that there is no other. The proof
    factors no integer, and assumes no conjecture.

    EXAMPLES::

        sage: from sage_orbit import multiplicative_relations
        sage: multiplicative_relations([12, 18, 2/3, 5]).basis_matrix()
        [ 1 -1 -1  0]

    The product must be 1, and not just a root of unity::

        sage: multiplicative_relations([-2, 2]).basis_matrix()
        [ 2 -2]
        sage: multiplicative_relations([2, 3]).rank()
        0
    """
    from sage.modules.free_module import FreeModule

    require_main_thread()
    count, basis = finished(seconds(time_limit), partial(_relations, numbers))
    return FreeModule(ZZ, count).submodule(list(map(list, basis)))


def _relations(numbers: Any) -> tuple[int, sublattices.Basis]:
    base, (values,) = common_base(algebraics.non_zero_list(numbers, "numbers"))
    checked = words.check(base.field, values, Part(find_words(base.field, values), "the proof"))
    return len(values), sublattices.cut(sublattices.whole(len(values)), checked.conditions())


multiplicative_relations.__module__ = "sage_orbit"  # pickles name the public path
