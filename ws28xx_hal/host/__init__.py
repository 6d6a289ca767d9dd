"""Code that only CPython runs. ``ws28xx install`` leaves this folder off the board."""
