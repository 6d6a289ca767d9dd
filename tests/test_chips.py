import oracle
import pytest

from ws28xx_hal import chips


def test_the_profiles_match_the_datasheets():
    assert [chip.name for chip in chips.ALL] == list(oracle.WINDOWS)
    for chip in chips.ALL:
        currents, idle, model, order = oracle.CURRENTS[chip.name]
        assert (chip.channel_milliamps, chip.idle_milliamps) == (currents, float(idle))
        assert (chip.model, chip.order) == (model, order)
        assert chip.source and getattr(chips, chip.name) is chip
        for field, stated in zip(
            ("t0h_ns", "t0l_ns", "t1h_ns", "t1l_ns"), oracle.WINDOWS[chip.name]
        ):
            low, high = getattr(chip, field)
            assert stated[0] <= low and high <= stated[1]
            assert ((low, high) != stated) == (field in chip.assumed)


@pytest.mark.parametrize("name", ["ws2812b-2427-v6", " WS2812B 2427 V6 ", "ws2812b2427v6"])
def test_any_spelling(name):
    assert chips.get(name) is chips.WS2812B_2427_V6


def test_an_unknown_name_lists_the_known():
    with pytest.raises(ValueError, match=r"'ws2821'.*WS2812E.*SK6812_RGBW"):
        chips.get("ws2821")


def test_replace_copies_and_profiles_are_read_only():
    mine = chips.WS2812B.replace(channel_milliamps=11, model=" Capped ")
    assert (mine.channel_milliamps, mine.model) == ((11, 11, 11), "capped")
    assert mine.assumed == ("idle_milliamps",)
    assert mine.t0h_ns == chips.WS2812B.t0h_ns
    assert chips.WS2812B.channel_milliamps == (20, 20, 20)
    with pytest.raises(AttributeError, match="replace"):
        mine.model = "sum"


def test_replace_keeps_the_white_die_and_follows_a_new_voltage():
    assert chips.SK6812_RGBW.replace(channel_milliamps=(1, 2, 3)).channel_milliamps == (1, 2, 3, 21)
    assert chips.WS2811.replace(volts=24).volt_range == pytest.approx((21.6, 26.4))


@pytest.mark.parametrize(
    "change",
    [
        {"model": "mean"},
        {"channel_milliamps": (1, 2)},
        {"channel_milliamps": (1, -2, 3)},
        {"idle_milliamps": float("nan")},
        {"t0h_ns": (400, 300)},
        {"t0h_ns": (300, 700)},
        {"t1l_ns": 300},
        {"order": "RRG"},
        {"volt_range": (9, 13)},
        {"colour": "RGB"},
    ],
    ids=str,
)
def test_replace_names_a_bad_field(change):
    with pytest.raises((ValueError, TypeError), match=next(iter(change))):
        chips.WS2812B.replace(**change)
