"""``ws28xx clock``: an SPI controller's real bit rate, from how long its transfers take."""
