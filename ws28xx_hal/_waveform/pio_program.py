"""A PIO program for a chip's timing: the same for an RP2 and for a Pi 5's RP1."""

from array import array
from collections import namedtuple

from .solver import Windows, no_fit, reset_us, symbols, timing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._chip import Chip
    from .solver import Symbol

# ``init`` is run once before ``code``, and both at the system clock over ``divider``.
Program = namedtuple("Program", ("code", "init", "divider", "timing"))

# The instruction set, from the RP2040's datasheet.
_JMP, _IN, _OUT, _MOV, _SET = 0x0000, 0x4000, 0x6000, 0xA000, 0xE000
_PINS, _X, _Y, _NULL, _ISR = 0, 1, 2, 3, 6
_WHILE_X, _WHILE_Y = 2, 4  # a jump's conditions, which also count the register down
_NOT = 8  # complements a MOV's source
_OPERAND_BITS = 5
_LARGEST_OPERAND = 31
_LONGEST_INSTRUCTION = 32  # cycles

_PAUSE_CYCLES = 16  # one round of the inner reset loop
_ROUND_CYCLES = 2 + (_LARGEST_OPERAND + 1) * _PAUSE_CYCLES  # one of the outer

# Finer ticks gain nothing, and coarser ones leave too few to a bit.
_FINEST_TICK_NS, _COARSEST_TICK_NS = 40, 160
_AMPLE_MARGIN_NS = 40
_QUICK_PERIOD_NS = 1300  # 1024 pixels at 30 frames a second


def _instruction(opcode: int, target: int, operand: int, cycles: int = 1) -> int:
    return opcode | (cycles - 1) << 8 | target << _OPERAND_BITS | operand


def _solve(chip: "Chip", system_hz: int) -> "tuple[int, Symbol]":
    """The best whole divider and its symbol. A fractional divider would jitter."""
    best = best_score = None
    cycle = 1e9 / system_hz
    windows = Windows(chip)
    coarsest = max(_COARSEST_TICK_NS, windows.t1h[0] / 4)
    for divider in range(int(_FINEST_TICK_NS / cycle) + 1, int(coarsest / cycle) + 2):
        tick = divider * cycle
        for symbol in symbols(windows, tick, tick, spare=2):
            length, zero, one, margin, risky = symbol
            # A bit's low part is three instructions.
            if length - one >= 3 and max(zero, one - zero, length - one) <= _LONGEST_INSTRUCTION:
                period = length * tick
                margin = round(min(margin, _AMPLE_MARGIN_NS))
                score = (risky, period > _QUICK_PERIOD_NS, -margin, period)
                if best_score is None or score < best_score:
                    best, best_score = (divider, symbol), score
    if best is None:
        raise no_fit(chip, f"from a {system_hz} Hz PIO", "widen the profile's windows")
    return best


def _load_isr(value: int) -> "array[int]":
    """Instructions that shift up to 30 bits into the ISR, as many at a time as a SET holds."""
    code = array("H", [_instruction(_MOV, _ISR, _NULL)])  # or rp2pio would refuse the IN
    for shift in range(5 * _OPERAND_BITS, -1, -_OPERAND_BITS):
        code.append(_instruction(_SET, _X, (value >> shift) & _LARGEST_OPERAND))
        code.append(_instruction(_IN, _X, _OPERAND_BITS))
    return code


def assemble(chip: "Chip", size: int, system_hz: int, invert: bool, lanes: int = 1) -> Program:
    """The program for frames of ``size`` bytes.

    For each bit time it shifts out one bit, or with several lanes a byte with lane k in bit k.
    It counts each frame's bits and then holds the lines low itself, so the reset is there
    however closely frames are queued. The count waits in the otherwise unused ISR.
    """
    divider, symbol = _solve(chip, system_hz)
    frequency = system_hz / divider
    rounds = int(reset_us(chip) * frequency / 1e6 / _ROUND_CYCLES) + 1
    if rounds - 1 > _LARGEST_OPERAND:
        raise ValueError(f"PIO cannot time a reset of {chip.reset_us} us: lower reset_us")
    low, data = (_NULL | _NOT, _X | _NOT) if invert else (_NULL, _X)
    high = low ^ _NOT
    next_round, pause, next_bit = 1, 2, 5  # the addresses that are jumped to
    code = [
        _instruction(_SET, _Y, rounds - 1),
        _instruction(_SET, _X, _LARGEST_OPERAND),  # next_round
        _instruction(_JMP, _WHILE_X, pause, _PAUSE_CYCLES),  # pause
        _instruction(_JMP, _WHILE_Y, next_round),
        _instruction(_MOV, _Y, _ISR),
        _instruction(_OUT, _X, 8 if lanes > 1 else 1),  # next_bit; it stalls here between frames
        _instruction(_MOV, _PINS, high, symbol.zero),
        _instruction(_MOV, _PINS, data, symbol.one - symbol.zero),
        _instruction(_MOV, _PINS, low, symbol.length - symbol.one - 2),
        _instruction(_JMP, _WHILE_Y, next_bit),  # after the last bit it wraps to the reset
    ]
    widths = timing(symbol, frequency, rounds * _ROUND_CYCLES * 1e6 / frequency)
    return Program(array("H", code), _load_isr(8 * size // lanes - 1), divider, widths)
