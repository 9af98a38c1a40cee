"""Try to break the solver on many seeded instances: ``make campaign``. It is too long for CI.

A fault prints as a kind, a family and a seed, and ``KINDS[kind].instance(family, seed)`` gives it back.
"""

import argparse
import itertools
import multiprocessing
import sys
import time
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from sage_orbit import Undecided

import commuting_generators
import condition_generators
import equation_generators
import flow_generators
import generators
import loop_generators
import order_generators
import spelling_generators
import square_generators
import text_generators
from crosscheck import check_answer, check_bounds, check_negative, check_routes

KINDS = {
    "equalities": generators,
    "conditions": condition_generators,
    "equations": equation_generators,
    "squares": square_generators,
    "orders": order_generators,
    "loops": loop_generators,
    "commuting": commuting_generators,
    "flows": flow_generators,
    "texts": text_generators,
    "spellings": spelling_generators,
}
COUNTS = {"equalities": 100_000, "conditions": 50_000, "equations": 2_000, "texts": 4_000, "spellings": 3_000}
COUNTS |= {"squares": 1_000, "orders": 300, "loops": 5_000, "commuting": 3_000, "flows": 1_000}
TIME_LIMIT = 20
SLOW = 2.0


def check_equality(case, seed):
    solution = check_answer(case, TIME_LIMIT)
    # The dearer checks take turns.
    if seed % 10 == 1:
        check_negative(case, TIME_LIMIT)
    if seed % 10 == 2:
        check_bounds(solution)
    return check_routes(solution) if seed % 5 == 0 else set()


def run(job):
    kind, family, seed = job
    started, routes = time.perf_counter(), set()
    warnings.filterwarnings("ignore", "the initial terms")
    try:
        case = KINDS[kind].instance(family, seed)
        if kind == "equalities":
            routes = check_equality(case, seed)
        else:
            KINDS[kind].check(case, TIME_LIMIT)
    except Undecided as stopped:
        return job, "undecided", str(stopped), set()
    except Exception:
        return job, "fault", traceback.format_exc(limit=-3), set()
    seconds = time.perf_counter() - started
    return job, "ok", f"slow: {seconds:.1f} s" if seconds > SLOW else "", routes


def campaign(kind, options, pool):
    families = [name for name in KINDS[kind].FAMILIES if not options.families or name in options.families]
    # The family with large matrices costs ten times as much as the others, so it comes up less often.
    turns = [name for j in range(5) for name in families if j == 0 or name != "long_period"]
    seeds = {name: itertools.count(options.first_seed) for name in families}
    names = itertools.islice(itertools.cycle(turns), options.count or COUNTS[kind])
    statuses, routes = Counter(), Counter()
    for job, status, detail, used in pool.map(run, ((kind, name, next(seeds[name])) for name in names), chunksize=20):
        statuses[status] += 1
        routes.update(used)
        if detail:
            print(*job, status, detail, flush=True)
    print(f"{kind}:", ", ".join(f"{statuses[status]} {status}" for status in ("ok", "undecided", "fault")), flush=True)
    if routes:
        print("routes cross-checked:", ", ".join(f"{name}: {count}" for name, count in sorted(routes.items())))
    return statuses["fault"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", default=list(KINDS), choices=list(KINDS))
    parser.add_argument("--count", type=int, help="of each kind")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=multiprocessing.cpu_count())
    parser.add_argument("--families", nargs="+", choices=[name for kind in KINDS.values() for name in kind.FAMILIES])
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("spawn")) as pool:
        return int(sum(campaign(kind, options, pool) for kind in options.kinds) > 0)


if __name__ == "__main__":
    sys.exit(main())
