"""Which strip on a Supply was the last to be opened on each wire."""

from . import tenancies


class Tenancy:
    """A strip's hold on a wire, which ends when another strip is opened there."""

    replaced = False


def _key(wire: object) -> object:
    if isinstance(wire, tuple):
        return tuple([_key(part) for part in wire])
    return wire if isinstance(wire, (str, int)) else ("object", id(wire))


def replace_on(wire: object) -> None:
    """A new strip drives ``wire``."""
    tenancies.pop(_key(wire), Tenancy()).replaced = True


def occupy(wire: object) -> Tenancy:
    """The same, for a strip that needs to know when it is replaced in turn."""
    replace_on(wire)
    tenancy = tenancies[_key(wire)] = Tenancy()
    return tenancy


def vacate(wire: object, tenancy: Tenancy) -> None:
    """That strip has closed."""
    if not tenancy.replaced:
        tenancies.pop(_key(wire), None)
