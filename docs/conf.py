"""Sphinx settings."""

import sys
from pathlib import Path

import ws28xx_hal

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = "ws28xx_hal"
author = "The ws28xx_hal contributors"
copyright = "2026, " + author
release = ws28xx_hal.__version__

extensions = ["sphinx.ext.autodoc", "generated", "diagrams", "dim_light", "unlike_runs"]
exclude_patterns = ["_build", "_generated"]
autodoc_member_order = "bysource"
autodoc_inherit_docstrings = False
autodoc_typehints = "none"
html_theme = "furo"
html_title = project
toc_object_entries_show_parents = "hide"
