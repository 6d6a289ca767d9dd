"""Showing several strips for a view: together where they must be, and once for each change."""

from .._power.backlog import in_charge

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._strip import Strip


def show(strips: "list[Strip]") -> None:
    """Show strips, together if their levels are linked. A failed write does not stop the others."""
    groups: "dict[int, list[Strip]]" = {}
    turns = []  # a board's dicts have no order
    for strip in strips:
        pipeline = strip._ws28xx
        linked = pipeline.together and pipeline.state != "closed"  # a closed strip says so itself
        key = id(in_charge(pipeline.gate) if linked else strip)
        if key not in groups:
            groups[key] = []
            turns.append((pipeline.together if linked else None, groups[key]))
        groups[key].append(strip)
    error = None
    for together, group in turns:
        try:
            if together:
                for strip in group:
                    strip._ws28xx.automatic = strip.auto_write
                group[0]._ws28xx.gate.run(together, [strip._ws28xx for strip in group])
            else:
                group[0].show()
        except Exception as failure:
            error = error or failure
    if error:
        raise error


def show_automatic(strips: "list[Strip]") -> None:
    """Show those that have ``auto_write`` on."""
    show([strip for strip in strips if strip.auto_write])


def at_once(strips: "list[Strip]", change: "Callable[..., None]", *arguments: object) -> None:
    """Make a change of many steps, which ``auto_write`` then shows as one frame."""
    automatic = [strip for strip in strips if strip.auto_write and strip._ws28xx.hold == "free"]
    if not automatic:
        change(*arguments)
        return
    due: "list[Strip]" = []
    try:
        try:
            for strip in automatic:
                strip._ws28xx.hold = "held"
            change(*arguments)
            due.extend(automatic)
        finally:
            _release(automatic, due)
    finally:
        if any(strip._ws28xx.hold != "free" for strip in automatic):  # that was interrupted
            _release(automatic, due)


def _release(strips: "list[Strip]", due: "list[Strip]") -> None:
    """Let shows through again, and make up for any that were put off."""
    noted = {id(strip) for strip in due}
    for strip in strips:
        if strip._ws28xx.hold == "owed" and id(strip) not in noted:
            due.append(strip)
        strip._ws28xx.hold = "free"
    show([strip for strip in due if strip._ws28xx.is_live()])
