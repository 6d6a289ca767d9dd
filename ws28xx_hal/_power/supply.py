"""A power source that several strips share."""

from .._frame.levels import FULL
from .._input.checks import number
from .._platform import Guarded
from ..chips import _voltage_problem
from . import together
from .account import Account
from .ledger import Ledger
from .lines import is_in_use
from .reading import Power, between_frames, last_frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._pipeline import Pipeline


class Supply(Guarded):
    """A power source. All the strips given it as ``supply=`` stay within its limit together.

    Each quantity may also be text, such as ``"2,5 A"``.

    :param volts: Its voltage, which must suit each strip's chip.
    :param milliamps: Its current rating.
    :param watts: Its power rating. With both ratings the lower holds; with neither, it only meters.
    :param reserve_milliamps: Current set aside for other loads, such as the board itself.
    """

    def __init__(
        self,
        volts: "float | str",
        *,
        milliamps: "float | str | None" = None,
        watts: "float | str | None" = None,
        reserve_milliamps: "float | str" = 0,
    ) -> None:
        volts = number("volts", volts, 1, 60, "V")
        reserve = number("reserve_milliamps", reserve_milliamps, 0, 1e9, "mA")
        ratings = []
        if milliamps is not None:
            ratings.append(number("milliamps", milliamps, 0.001, 1e9, "mA"))
        if watts is not None:
            ratings.append(number("watts", watts, 0.001, 1e7, "W") * 1000 / volts)
        rating = min(ratings) if ratings else None
        if rating is not None and rating <= reserve:
            raise ValueError(
                f"reserve_milliamps is {reserve:g}, which leaves nothing of the supply's "
                + f"{rating:g} mA: lower it"
            )
        self._ws28xx = Ledger(volts, rating, reserve)

    @property
    def watts(self) -> "float | None":
        """Its rating as a power, before the reserve, or None if it has none."""
        rating = self._ws28xx.rating
        return None if rating is None else rating * self._ws28xx.volts / 1000

    @property
    def volts(self) -> float:
        """Its voltage."""
        return self._ws28xx.volts

    @property
    def milliamps(self) -> "float | None":
        """Its rating as a current, before the reserve, or None if it has none."""
        return self._ws28xx.rating

    @property
    def reserve_milliamps(self) -> float:
        """The current set aside for other loads."""
        return self._ws28xx.reserve

    @property
    def power(self) -> Power:
        """The total of its strips' last frames, without the reserve: see :class:`Power`."""
        ledger = self._ws28xx
        return between_frames(ledger.gate, lambda busy: _read(ledger, busy))

    def show(self) -> None:
        """Show all its strips at one common dimming, those that get dimmer first.

        If a write fails, the other strips are still shown, and then the error is raised.
        """
        ledger = self._ws28xx
        ledger.gate.run(_show_those_in_use, [account.pipeline for account in ledger.accounts])


def _show_those_in_use(pipelines: "Sequence[Pipeline]") -> None:
    together.show([each for each in pipelines if is_in_use(each)])


def _read(ledger: Ledger, busy: bool) -> Power:
    if not busy:
        ledger.reckon()
    demands = [
        last_frame(each.pipeline, busy).price(FULL) if is_in_use(each.pipeline) else each.held
        for each in ledger.accounts
    ]
    drawn = ledger.idle + sum([each.held for each in ledger.accounts])
    limited = any([each.held < demand for each, demand in zip(ledger.accounts, demands)])
    return Power(ledger.idle + sum(demands), drawn, drawn * ledger.volts / 1000, limited)


def enrol(pipeline: "Pipeline", supply: object) -> None:
    """Give a strip an account that has yet to join; or refuse it, before its output is touched."""
    if not isinstance(supply, Supply):
        raise TypeError(f"supply must be like Supply(5, milliamps=2000), not {supply!r}")
    ledger = supply._ws28xx
    problem = _voltage_problem(pipeline.chip, ledger.volts)
    if problem:
        raise ValueError(problem)
    account = Account(ledger, pipeline)
    ledger.admit(ledger.least_new_idle(account))
    pipeline.account = account
    pipeline.gate, pipeline.together = ledger.gate, together.show
