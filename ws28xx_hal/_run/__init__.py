"""``ws28xx run``: an unedited program, with our strips in place of its LED driver's."""
