"""Installed under the name of each module that only the full edition has."""

from ws28xx_hal._errors import left_out

raise left_out("Chip.replace" if __name__.endswith("chip_fields") else __name__)
