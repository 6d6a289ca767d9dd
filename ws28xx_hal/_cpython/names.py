"""Following a controller's name as it comes, goes and moves, off the frames' path."""

from __future__ import annotations

import contextlib
import ipaddress
import math
import re
import socket
import threading
import time
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..backends._link import Link, Place

MISSING_SECONDS = 1.0  # between look-ups of a name that has not answered yet
KNOWN_SECONDS = 5.0  # and of one that has
# Its last part starts with a letter, which rules out a mistyped address.
_WELL_FORMED = re.compile(r"([\w-]+\.)*[^\W\d][\w-]*")
_NO_ANSWER = {
    getattr(socket, name)
    for name in ("EAI_NONAME", "EAI_NODATA", "EAI_AGAIN", "EAI_FAIL")
    if hasattr(socket, name)
}


class Finder:
    """Looks a link's host up again and again, each time on a thread that may take its time."""

    def __init__(self, link: Link) -> None:
        """Make the first look-up, and aim the link if it succeeds."""
        self._link = link
        try:
            place = link.look_up()
        except OSError as error:
            if not _may_answer_later(link.host, error.__cause__):
                raise
            message = f"{error}. Its frames are dropped until it answers"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        else:
            link.aim(place)
        self.found: Place | None = link.place  #: The latest answer.
        self.has_name = not _is_address(link.host)
        self._due = math.inf
        if self.has_name:
            self._rest()

    def poll(self, wake: Callable[[], None]) -> None:
        """Start a look-up if one is due. ``wake`` is called once it has an answer."""
        if time.monotonic() >= self._due:
            self._due = math.inf
            try:
                threading.Thread(target=self._ask, args=(wake,), name=__name__, daemon=True).start()
            except RuntimeError:  # no thread to be had just now
                self._rest()

    def forked(self) -> None:
        """A look-up that was under way stayed in the parent."""
        if self.has_name:
            self._rest()

    def _ask(self, wake: Callable[[], None]) -> None:
        try:
            with contextlib.suppress(OSError):  # the last address is still the best guess
                self.found = self._link.look_up()
                wake()
        finally:
            self._rest()

    def _rest(self) -> None:
        self._due = time.monotonic() + (KNOWN_SECONDS if self.found else MISSING_SECONDS)


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _may_answer_later(host: str, cause: BaseException | None) -> bool:
    """False if the name is malformed, or a name server has said that there is none such."""
    name = host.lower().removesuffix(".")
    code = getattr(cause, "errno", None)
    if not _WELL_FORMED.fullmatch(name) or name.endswith(".invalid"):
        return False
    # A controller answers for its own .local name, so no answer may only mean that it is off.
    return code in _NO_ANSWER if name.endswith(".local") else code == socket.EAI_AGAIN
