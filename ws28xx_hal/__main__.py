"""``python -m ws28xx_hal`` is the ``ws28xx`` command."""

import sys

from .host._cli import main

sys.exit(main())
