"""Sharing one limit among strips, so that it holds at every instant."""

from .._frame.levels import COARSE_STEP, FLOAT_ERROR, FULL, fit
from .lines import is_in_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .account import Account
    from .ledger import Ledger

_ADDING_ERROR = 1e-13 + FLOAT_ERROR / 2  # relative, of adding the same prices in another order


def level_alone(account: "Account") -> float:
    """The level of a Supply's only strip, which has nobody to share with."""
    pipeline, available = account.pipeline, account.ledger.available()
    frame, ceiling = pipeline.frame, pipeline.ceiling
    if ceiling < FULL and frame.price(ceiling) <= available:
        level = ceiling
    elif frame.step == COARSE_STEP:
        level = frame.brightest(available)
    else:
        level = fit(frame.price, available, frame.price(FULL), frame.step)
    return min(ceiling, pipeline.phase.steady("supply", level) if pipeline.phase else level)


def _total_price(accounts: "list[Account]") -> "Callable[[float], float]":
    def price(common: float) -> float:
        prices = []
        for each in accounts:  # in full, as calls in between would fill a board's stack
            prices.append(each.pipeline.frame.price(each.level(common)))
        # Sorted, or a total exactly at the limit could round either way as the queue turns.
        return sum(sorted(prices))

    return price


def _will_give_back(account: "Account", may_wait: bool) -> bool:
    """Whether a strip can be dimmed: by us, or if we ``may_wait`` by the program's next show."""
    if account.stuck:
        return False
    return is_in_use(account.pipeline) or (
        may_wait and account.revived and account.pipeline.is_live()
    )


def _step(accounts: "list[Account]") -> int:
    return min([COARSE_STEP] + [each.pipeline.frame.step for each in accounts])


class Round:
    """One turn of a Supply, in which the ``asked`` accounts have new frames.

    Making it sets each account's ``target``.
    """

    def __init__(self, ledger: "Ledger", asked: "list[Account]") -> None:
        self._ledger, self._asked = ledger, set(asked)
        self._available = room = ledger.available()
        self._errors: "list[Exception]" = []
        # A strip whose demand has changed leaves the others what they are owed.
        self._generous = any([account.demand_changed for account in asked])
        working = []
        for account in ledger.accounts:
            if account in self._asked or _will_give_back(account, bool(asked)):
                working.append(account)
            else:
                account.target = account.held
                room -= account.held
        price = _total_price(working)
        #: The one level at which the last frames of all the strips fit together.
        self.level: float = fit(price, room, price(FULL), _step(working))
        for account in working:
            if account.pipeline.phase:
                self.level = account.pipeline.phase.steady("supply", self.level)
        for account in working:
            account.target = account.price(self.level)

    def level_for(self, accounts: "list[Account]") -> float:
        """The level that ``accounts`` can all have now, beside what the others hold."""
        chosen = set(accounts)
        others = [each for each in self._ledger.accounts if each not in chosen]
        room = self._available - self._owed(others) - sum([each.held for each in others])
        if sum([each.target for each in accounts]) <= room + self._available * _ADDING_ERROR:
            return self.level
        price = _total_price(accounts)
        return min(self.level, fit(price, room, price(FULL), _step(accounts)))

    def send(self, accounts: "list[Account]") -> None:
        """Write the accounts' frames, those that get dimmer first, then raise any failure."""
        ledger, available = self._ledger, self._available
        chosen = set(accounts)
        accounts = [each for each in ledger.accounts if each in chosen]
        others = [each for each in ledger.accounts if each not in chosen]
        owed = self._owed(others)
        # Each write would wait for its own last frame anyway, and that may free enough.
        if sum([max(each.peak, each.target) for each in ledger.accounts]) > available:
            self._wait([each for each in accounts if each.peak > each.held])

        # The index keeps ties in turn: a board's sort is not stable.
        ranks = sorted([(each.target - each.held, index) for index, each in enumerate(accounts)])
        queue = [accounts[index] for _, index in ranks]
        ledger.accounts = others + queue
        unsent = [0.0]  # what those after each hold, last first
        for account in reversed(queue[1:]):
            unsent.append(unsent[-1] + account.held)
        # These three are of all the accounts but the unsent, and are kept up to date as we go.
        self._held = sum([each.held for each in others])
        self._peaks = sum([each.peak for each in ledger.accounts])
        self._fading = [each for each in ledger.accounts if each.peak > each.held]

        for account in queue:
            level = self._level_now(account, owed, unsent.pop())
            self._peaks -= account.peak
            try:
                account.send(level)
            except Exception as error:
                self._errors.append(error)
            self._held += account.held
            self._peaks += account.peak
            if account.peak > account.held:
                self._fading.append(account)
        if self._errors:
            raise self._errors[0]

    def _level_now(self, account: "Account", owed: float, unsent: float) -> float:
        """The level that ``account`` can be sent at, once what it needs has been given up."""
        available = self._available
        while True:
            common, room = self.level, available - owed - (unsent + self._held)
            if account.target > room + available * _ADDING_ERROR:
                step = account.pipeline.frame.step
                common = min(common, fit(account.price, room, account.price(FULL), step))
            rise = account.price(common) - account.peak
            fits = not self._fading or rise <= 0 or self._peaks + rise <= available
            if fits or account.follow(self._fading):
                return account.level(common)
            # Current that a background write is giving up is reused only once it has left.
            freed, surprise = self._wait(self._fading)
            self._peaks -= freed
            self._held += surprise
            self._fading = []

    def _owed(self, others: "list[Account]") -> float:
        """The current to leave free so that ``others``, shown in turn, each get their share."""
        owed = change = 0.0
        for account in others if self._generous else ():
            change += account.target - account.held
            owed = max(owed, change)
        return owed

    def _wait(self, accounts: "list[Account]") -> "tuple[float, float]":
        """Wait for writes. Returns how far the peaks fell, and what failures add to the held."""
        freed = surprise = 0.0
        for account in accounts:
            peak, held = account.peak, account.held
            try:
                account.wait()
            except Exception as error:
                self._errors.append(error)
                account.reckon()
            freed += peak - account.peak
            surprise += account.held - held
        return freed, surprise
