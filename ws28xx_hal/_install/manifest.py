"""Which of the package's files go onto a board. A name that ends in / is a whole folder."""

#: What only CPython can load. Everything else is the full install.
CPYTHON_ONLY = (
    "__main__.py",
    "_contracts/",
    "_input/arrays.py",
    "_input/options.py",
    "rpi_ws281x.py",
    "backends/spidev.py",
    "backends/gif.py",
    "host/",
    "_cli/",
    "_cpython/",
    "_doctor/",
    "_install/",
    "_linux/",
    "_bytes/bulk.py",
    "_frame/tables.py",
    "_frame/words.py",
    "_pixels/quick.py",
    "_input/labels.py",
    "_waveform/pio_words.py",
    "_waveform/spi_tables.py",
)

#: What first light loads is joined into one file. Each entry is a module and what goes into it.
JOINED = {"_strip": "_frame _platform _pipeline _strip"}

#: What Strip, the drop-in and the neopixel_write output need: ``ws28xx install --minimal``.
#: What a SAMD21 has the heap to load stays apart; the rest shares a file, to save blocks.
MINIMAL = {
    "": "",
    "_strip": JOINED["_strip"],
    "neopixel": "",
    "backends.neopixel_write": "",
    "_store": "_pixels.plain _power.reading",
    "_colors": "_input.colors",
    "_checks": "_input.checks",
    "_faults": "_board.writer backends._base _input.buffers",
    "chips": "_chip chips _frame.tariff _frame.channels _board.frames "
    + "_board.pins backends._choose _setup",
}
