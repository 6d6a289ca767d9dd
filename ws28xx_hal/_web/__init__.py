"""The web output's server, and the page that it serves. CPython only."""
