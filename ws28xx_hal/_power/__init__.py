"""Who may draw what, and when: a Supply's ledger, fuse zones, and the gate that orders shows."""

from .._platform import THREADS
from .gate import Gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lines import Tenancy

#: The wires that tied strips, and those on a Supply, drive: see ``lines``. A board could never
#: free a strip or a bus that was kept here, so none is.
tenancies: "dict[object, Tenancy]" = {}


def new_gate() -> Gate:
    """The kind that this platform needs."""
    if THREADS:
        from .thread_gate import ThreadGate

        return ThreadGate()
    return Gate()
