"""The public names. Importing this starts Sage."""

from . import _bootstrap  # noqa: F401  # isort: skip
from ._batch.many import solve_many
from ._checker.certificate import verify
from ._errors import InvalidCertificate, Undecided
from ._master_system import MasterSystem
from ._orbit import OrbitInstance
from ._power import solve_power
from ._recurrence import LinearRecurrence
from ._report.explanation import Explanation
from ._show_progress import show_progress
from ._witness_set import WitnessSet

__all__ = [
    "Explanation",
    "InvalidCertificate",
    "LinearRecurrence",
    "MasterSystem",
    "OrbitInstance",
    "Undecided",
    "WitnessSet",
    "show_progress",
    "solve_many",
    "solve_power",
    "verify",
]
