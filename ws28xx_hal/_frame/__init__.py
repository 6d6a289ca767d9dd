"""What all the engines share: levels, the tariff, dithering and stretches of pixels."""
