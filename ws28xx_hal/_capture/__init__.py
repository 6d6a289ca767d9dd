"""``ws28xx decode``: from a logic analyser's file to frames and verdicts. Needs numpy."""
