"""Send Ctrl-C to long searches at random moments. Usage: interrupts.py [COUNT]. A crash or a hang is a fault."""

import os
import random
import subprocess
import sys
import time
from math import prod

from sage_orbit import LinearRecurrence

from sage.rings.rational_field import QQ

# A thread could not send the signal, as a library call holds Python's lock.
SENDER = """
import os, signal, sys, time
for line in sys.stdin:
    time.sleep(max(float(line) - time.time(), 0))
    os.kill(int(sys.argv[1]), signal.SIGINT)
"""


def hard_recurrence(rng):
    """Roots of one modulus with a large Galois group, and a zero that no prime can rule out."""
    t, half = QQ["t"].gen(), rng.randint(6, 9)
    real = prod(t - root for root in rng.sample(range(-11, 12), half)) + t + 1
    modulus = sum(c * (t**2 + 101) ** j * t ** (half - j) for j, c in enumerate(real))
    return LinearRecurrence([-c for c in modulus.list()[-2::-1]], range(2 * half))


def main(count):
    rng, slowest = random.Random(0), 0.0
    command = [sys.executable, "-c", SENDER, str(os.getpid())]
    with subprocess.Popen(command, stdin=subprocess.PIPE, text=True, bufsize=1) as sender:
        for _ in range(count):
            sequence = hard_recurrence(rng)
            moment = time.time() + 0.002 + 0.12 * rng.random() ** 2
            try:
                print(moment, file=sender.stdin)
                sequence.zeros()
                time.sleep(10)
                sys.exit("an interrupt was lost")
            except KeyboardInterrupt:
                slowest = max(slowest, time.time() - moment)
            assert LinearRecurrence([2, -4, 4], [0, 0, 1]).zeros() == {0, 1, 4, 6, 13, 52}
    print(f"{count} interrupts; the slowest took {slowest:.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
