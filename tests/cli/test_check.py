"""``ws28xx check`` on patched strips, answered by a simulated user who looks at simulated LEDs."""

import io
import itertools
import math
import socket

import oracle
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ws28xx_hal import Strip
from ws28xx_hal._cli.main import main
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.mock import MockBackend
from ws28xx_hal.layout import Segment

NAMES = {"R": "red", "G": "green", "B": "blue", "W": "white"}
DIMMEST_SEEN = 4


class Bench:
    """LEDs, given as runs of (count, order), and someone who answers by looking at them."""

    def __init__(self, monkeypatch, runs, kind=MockBackend):
        self.orders = [order for count, order in runs for _ in range(count)]
        self.frames, self.questions = [], []
        self.say_colors = " and ".join
        monkeypatch.setattr(kind, "write", lambda _, frame: self.frames.append(self.send(frame)))
        monkeypatch.setattr("builtins.input", self.answer)

    def send(self, frame):
        return bytes(frame)

    def leds(self):
        codes = itertools.chain(self.frames[-1], itertools.repeat(0))
        return [dict(zip(order, codes)) for order in self.orders]

    def answer(self, question):
        assert not question.startswith("Please"), "an answer was not understood"
        self.questions.append(question)
        lit = [
            (at, NAMES[letter])
            for at, led in enumerate(self.leds())
            for letter, code in led.items()
            if code >= DIMMEST_SEEN
        ]
        if "any LED" in question:
            return "yes" if lit else "no"
        if not lit:
            return "none"
        if "Which" in question:
            return ["first", "second"][lit[0][0]]
        colors = sorted({color for _, color in lit})
        return colors[0] if len(colors) == 1 else self.say_colors(colors)

    def about_stretches(self):
        return [question for question in self.questions if "mixed" in question]


def check(capsys, *arguments, output="mock"):
    """The lines of code that the check prints, and the notes before them."""
    assert main(["check", "--output", output, *arguments]) == 0
    lines = capsys.readouterr().out.split("\n\n")[-1].splitlines()
    code = [line for line in lines if line.startswith(("strip =", "Strip(", "Segment("))]
    assert lines[-len(code) :] == code
    return code, " ".join(lines[: -len(code)])


def assert_true_colors(bench, code):
    """Run the printed lines, and see each LED show the colour that it is given."""
    names = {"Strip": Strip, "Segment": Segment}
    exec("\n".join(code) if len(code) > 1 else "strip = " + code[0], names)
    with names["strip"] as strip:
        colors = [(at % 60, 70, 140, 210)[: strip.bpp] for at in range(len(bench.orders))]
        strip[:] = colors
        strip.show()
        assert bench.leds() == [dict(zip("RGBW", color)) for color in colors]


def test_a_repaired_stretch(monkeypatch, capsys):
    bench = Bench(monkeypatch, [(60, "GRB"), (30, "RGB"), (210, "GRB")])
    code, _ = check(capsys)
    assert code == [
        'strip = Strip("mock", 300, chip="WS2812B", order="GRB")',
        'Segment(strip, 60, 90, order="RGB")',
    ]
    assert len(bench.about_stretches()) <= 28
    assert not any(bench.frames[-1])
    assert_true_colors(bench, code)


@pytest.mark.parametrize(("pixels", "questions"), [(1, 0), (60, 2), (151, 2), (300, 4)])
def test_a_strip_of_one_order_takes_few_more_questions(monkeypatch, capsys, pixels, questions):
    bench = Bench(monkeypatch, [(pixels, "GRB")])
    assert check(capsys) == ([f'Strip("mock", {pixels}, chip="WS2812B", order="GRB")'], "")
    assert len(bench.about_stretches()) == questions


def patched(letters):
    orders = st.permutations(letters).map("".join)
    return st.lists(
        st.tuples(st.integers(1, 3) | st.integers(1, 200), orders), min_size=1, max_size=4
    )


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(patched("RGB") | patched("RGBW"))
def test_any_patchwork_is_found_in_few_questions_and_within_the_cap(monkeypatch, capsys, runs):
    bench = Bench(monkeypatch, runs)
    code, _ = check(capsys, "--pixels", "801")
    stretches = [order for order, _ in itertools.groupby(bench.orders)]
    assert len(code) == 1 + sum(order != stretches[0] for order in stretches)
    bpp = len(stretches[0])
    sweeps = (bpp - 1) * math.ceil(len(bench.orders) / 150)
    assert len(bench.about_stretches()) <= len(stretches) * (sweeps + 8 * (bpp - 1) + bpp)
    assert max(map(sum, bench.frames)) * 21 / 255 <= 100
    assert_true_colors(bench, code)


@pytest.mark.parametrize("chip", oracle.FIVE)
def test_every_chip_keeps_the_cap_and_stays_bright_enough_to_see(monkeypatch, capsys, chip):
    bench = Bench(monkeypatch, [(329, "GRB"), (1, "GBR")])
    code, _ = check(capsys, "--chip", chip)
    assert code[1:] == ['Segment(strip, 329, 330, order="GBR")']
    idle = oracle.price(bytes(990), chip)
    assert max(oracle.price(frame, chip) for frame in bench.frames) <= idle + 100


@pytest.mark.parametrize(
    "words",
    ["mixed", "M", " Both ", "two colours", "2", "r/g", "Red, Green.", "mostly green, some red"],
)
def test_ways_to_say_two_colours(monkeypatch, capsys, words):
    bench = Bench(monkeypatch, [(5, "GRB"), (5, "RGB")])
    bench.say_colors = lambda colors: words
    assert check(capsys)[0][1:] == ['Segment(strip, 5, 10, order="RGB")']


def answer_once(monkeypatch, bench, number, words):
    """Answer that question about stretches with ``words``, whatever is to be seen."""

    def answer(question):
        honest = bench.answer(question)
        return words if "mixed" in question and len(bench.about_stretches()) == number else honest

    monkeypatch.setattr("builtins.input", answer)


@pytest.mark.parametrize(("number", "words"), [(1, "all green"), (1, "mixed"), (2, "mixed")])
def test_a_mistaken_mixed_does_no_harm(monkeypatch, capsys, number, words):
    bench = Bench(monkeypatch, [(200, "GRB"), (20, "BRG")])
    answer_once(monkeypatch, bench, number, words)
    assert check(capsys)[0][1:] == ['Segment(strip, 200, 220, order="BRG")']


@pytest.mark.parametrize(("words", "why"), [("skip", "skipped"), ("nothing", "no light")])
def test_what_was_found_is_kept_when_the_user_gives_up(monkeypatch, capsys, words, why):
    runs = [(10, "GRB"), (10, "RGB"), (10, "GRB")]
    whole = Bench(monkeypatch, runs)
    check(capsys)
    answer_once(monkeypatch, Bench(monkeypatch, runs), len(whole.about_stretches()), words)
    code, notes = check(capsys)
    assert code[1:] == ['Segment(strip, 10, 20, order="RGB")']
    assert "from pixel 20 on is not checked" in notes and why in notes


@pytest.mark.parametrize("orders", [("GRB", "GRBW"), ("GRBW", "GRB"), ("GRB", "WRGB")])
def test_leds_with_another_number_of_channels_get_no_segment(monkeypatch, capsys, orders):
    Bench(monkeypatch, [(40, order) for order in orders])
    code, notes = check(capsys)
    assert len(code) == 1 and "another number of channels" in notes


def test_piped_answers_that_end_with_the_length(monkeypatch, capsys):
    answers = "green red blue second no no yes no yes yes yes no yes".split()
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(answers) + "\n"))
    assert main(["check", "--output", "mock"]) == 0
    *_, note, last = capsys.readouterr().out.splitlines()
    assert last == 'Strip("mock", 62, chip="WS2812B", order="GRB")'
    assert note.endswith("from pixel 1 on is not checked: the answers ended.")


@pytest.mark.parametrize("setting", ["GRB", "BRG"])
def test_behind_a_controller_that_applies_one_order(monkeypatch, capsys, setting):
    bench = Bench(monkeypatch, [(6, "GRB"), (3, "RBG"), (2, "GRB")], DDPBackend)
    bench.send = lambda frame: bytes(
        frame[at + "RGB".index(letter)] for at in range(0, len(frame), 3) for letter in setting
    )
    with socket.socket(type=socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        code, notes = check(capsys, output=f"ddp:127.0.0.1:{controller.getsockname()[1]}")
        if setting == "GRB":
            assert "controller" not in notes
            assert_true_colors(bench, code)
        else:
            assert "set the order in the controller. Then run check again" in notes
