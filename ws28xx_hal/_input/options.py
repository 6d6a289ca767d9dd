"""Refusing an assignment that looks like a setting but would do nothing. CPython only."""

from __future__ import annotations

import re
import warnings
from functools import cache, lru_cache
from typing import TypeVar

from .own import is_ours

_Class = TypeVar("_Class", bound=type)

_WAYS = (
    (("brightness", "gamma", "balance", "dither", "white", "auto_write"), "set it on each Strip"),
    (("max_milliamps",), "set it on a Strip or a Segment, or let the strips share a Supply"),
    (("volts", "milliamps", "watts"), "make a Supply with it, and new Strips on that"),
    (("reserve_milliamps",), "make a Supply with it, and new Strips on that"),
    (("chip", "order", "supply", "output"), "give it to a new Strip, as {}="),
    (("byteorder", "pixel_order", "bpp"), "give a new Strip the order= that it needs"),
    (("backend",), "give it to a new Strip, as its output"),
    (("frequency", "invert"), "give it to a new backend, as {}="),
)
_RIGHT_WAYS = {name: way for names, way in _WAYS for name in names}
_CAP_WORDS = re.compile(r"max(imum)?(ma|m(illi)?amp.*|amps?|current)|(ma|milliamps?|current)limit")
_NEAR_MISS = 0.87  # the likeness of a name that is a letter or two out


@cache
def _arguments(kind: type) -> frozenset[str]:
    """The arguments of the constructors that we wrote for ``kind``."""
    names: set[str] = set()
    for each in kind.__mro__:
        code = getattr(vars(each).get("__init__"), "__code__", None)
        if code and each.__module__.startswith("ws28xx_hal."):
            names.update(code.co_varnames[1 : code.co_argcount + code.co_kwonlyargcount])
    return frozenset(names - {"strip"})


@lru_cache(maxsize=1024)
def _is_near_cap(name: str) -> bool:
    letters = name.replace("_", "").lower()
    if not letters.startswith(("ma", "mi", "cu")):
        return False
    from difflib import SequenceMatcher

    alike = SequenceMatcher(None, letters, "maxmilliamps").ratio() > _NEAR_MISS
    return alike or bool(_CAP_WORDS.fullmatch(letters))


def _is_harmless(thing: object, name: str, value: object) -> bool:
    """Whether it says what is so already, or cannot be meant as our option."""
    if name == "n":
        return hasattr(thing, "__len__") and value == len(thing)
    if name == "even":  # as opposed to odd
        return not isinstance(value, bool)
    return name == "order" and value == getattr(thing, "byteorder", None)


def _may_set(thing: object, name: str, value: object) -> bool:
    kind = type(thing)
    member = getattr(kind, name, None)
    if isinstance(member, property):
        return member.fset is not None
    if name == "max_milliamps":  # a dead cap is never harmless
        return False
    if not is_ours(thing) or _is_harmless(thing, name, value):
        return True
    if name == "pin" and name in vars(thing) and hasattr(thing, "backend"):  # a strip's is set once
        return False
    return hasattr(kind, name)


def refusal(thing: object, name: str) -> AttributeError:
    """The error for an option that cannot be changed, with the right way."""
    kind: type = type(thing)
    way = _RIGHT_WAYS.get(name, f"make a new {kind.__name__} with it")
    if name == "order" and name in _arguments(kind):
        way = f"give it to a new {kind.__name__}, as order="
    way = getattr(thing, "_ws28xx_right_way", "") or way.format(name)
    return AttributeError(f"a {kind.__name__}'s {name} cannot be set: {way}")


def _guarded_setattr(self: object, name: str, value: object) -> None:
    if not name.startswith("_"):
        kind: type = type(self)
        if name in _RIGHT_WAYS or name in _arguments(kind):
            if not _may_set(self, name, value):
                raise refusal(self, name)
        elif _is_near_cap(name) and not hasattr(self, name):
            message = f"{name} limits no current: the cap is called max_milliamps"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
    object.__setattr__(self, name, value)


def refuse_dead_options(kind: _Class) -> _Class:
    """A class decorator: each of our option names either takes effect or raises.

    The class lets one be set by declaring it. A program's subclass may keep what it likes.
    """
    kind.__setattr__ = _guarded_setattr  # type: ignore[assignment, method-assign]
    return kind


@refuse_dead_options
class Guarded:
    """A base class that does the same."""
