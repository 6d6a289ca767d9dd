"""Errors that suit both a program written for rpi_ws281x and one written for this library."""

from __future__ import annotations

from functools import cache


@cache
def _both(first: type, second: type) -> type[Exception]:
    return type(second.__name__, (first, second), {"__module__": "builtins"})


def also(error: Exception, kind: type) -> Exception:
    """An error like ``error``, which an ``except kind`` catches too."""
    if isinstance(error, kind):
        return error
    # A library's own subclass may need other arguments, so take the built-in that it extends.
    built_in = next(each for each in type(error).__mro__ if each.__module__ == "builtins")
    if isinstance(error, OSError) and error.errno:
        return _both(built_in, kind)(error.errno, error.strerror, error.filename)
    return _both(built_in, kind)(str(error))
