"""Where frames go. Each backend has a module of its own, imported only when it is used."""
