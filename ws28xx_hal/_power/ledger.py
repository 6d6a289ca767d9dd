"""Who is on a Supply: strips join it, replace one another and leave."""

from .._frame.levels import allowance
from .._input.checks import check_idle
from . import new_gate
from .lines import is_in_use, replace_earlier, watch
from .sharing import Round

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .account import Account

_NO_LIMIT = 1e30  # mA


class Ledger:
    """The accounts of a Supply. All that changes them runs inside ``gate``."""

    _lit = False  # whether any frame has been sent
    _joined_after_fork = _warned = False

    def __init__(self, volts: float, rating: "float | None", reserve: float) -> None:
        self.volts, self.rating, self.reserve = volts, rating, reserve
        self.limit = None if rating is None else rating - reserve
        self.gate = new_gate()
        self.accounts: "list[Account]" = []  # the one shown longest ago first
        self.idle = 0.0  # of closed strips too: their LEDs are still wired
        self._left: "list[Account]" = []  # closed, and waiting for a strip on the same line

    def available(self) -> float:
        """The current that there is for light."""
        return _NO_LIMIT if self.limit is None else allowance(self.limit, self.idle)

    def least_new_idle(self, account: "Account") -> float:
        """The idle current that a newcomer adds at best, if it takes over another's LEDs."""
        earlier = self._left + [a for a in self.accounts if account.may_drive_the_leds_of(a)]
        return account.idle - max([0] + [each.idle for each in earlier])

    def admit(self, idle: float) -> None:
        """Refuse that much more idle current, if nothing could make room for it."""
        if self.limit is None or idle <= 0:
            return
        check_idle(self.idle + idle, self.limit, "the supply")
        stuck = self._held_for_good() if self._lit else 0
        if stuck and self.idle + idle + stuck > self.limit:
            raise ValueError(
                f"LEDs whose last write failed, or that were left lit, may still draw {stuck:g} "
                + f"mA, which leaves no room for {idle:g} mA more of idle current: "
                + "show that strip again first"
            )

    def join(self, account: "Account") -> None:
        """Take in a strip whose backend is open; or refuse it, and release that backend."""
        self._joined_after_fork = self.gate.forked
        if account.seated:  # an interrupted join is run again
            return
        earlier = self._predecessor(account)
        try:
            self.reckon()
            self._seat(account, max(0, account.idle - earlier.idle) if earlier else account.idle)
        except BaseException:
            account.pipeline.state = "closed"
            account.pipeline.backend.deinit()
            raise
        replace_earlier(account.pipeline)
        watch(account.pipeline)
        if earlier:
            self._succeed(earlier, account)

    def expect(self, account: "Account") -> None:
        """Its strip has been asked to show."""
        self._lit = True
        if not account.seated and account.pipeline.state == "open":
            # It was replaced, yet the program still shows it: so its LEDs may be other ones.
            account.idle = account.pipeline.idle
            self._seat(account, account.idle)
            account.revived = True

    def _seat(self, account: "Account", more_idle: float) -> None:
        """Count an account from now on, with ``more_idle`` of new idle current."""
        idle = self.idle
        try:
            self.admit(more_idle)
            self.idle = idle + more_idle
            if more_idle and self._lit:
                self._make_room()
        except BaseException:
            self.idle = idle
            raise
        if account not in self.accounts:
            self.accounts.append(account)
        account.seated = True

    def leave(self, account: "Account") -> None:
        """Keep a closed strip's idle current, and whatever it did not put out."""
        account.reckon()
        if account.seated and account not in self._left:
            self._left.append(account)
        if not account.peak and account in self.accounts:
            self.accounts.remove(account)

    def reckon(self) -> None:
        """Bring the accounts up to date after failures and interruptions."""
        if self._lit:
            for account in self.accounts:
                account.reckon()

    def warn_if_forked(self) -> None:
        """Each process believes that it has the whole Supply, unless all drive the one strip."""
        if self.gate.forked and not self._warned:
            if self._joined_after_fork or len(self.accounts) > 1:
                from warnings import warn

                self._warned = True
                warn(
                    "this Supply was made in another process, and each process would take all of "
                    + "it: give each process a Supply of its own share",
                    RuntimeWarning,
                    stacklevel=1,
                )

    def _held_for_good(self) -> float:
        fixed = [each for each in self.accounts if each.stuck or not is_in_use(each.pipeline)]
        return sum([each.held for each in fixed])

    def _predecessor(self, account: "Account") -> "Account | None":
        """The strip whose LEDs a newcomer takes over: one that was left open, or else closed."""
        open_ones = [each for each in self.accounts if each.seated and each.pipeline.is_live()]
        earlier = [each for each in open_ones if each.wire == account.wire]
        earlier = earlier or [each for each in self._left if each.line == account.line]
        return min(earlier, key=lambda each: abs(each.idle - account.idle)) if earlier else None

    def _succeed(self, earlier: "Account", account: "Account") -> None:
        """Hand a strip's idle current to its successor, and what it left lit."""
        account.idle = max(account.idle, earlier.idle)
        earlier.seated = False
        if earlier in self._left:
            self._left.remove(earlier)
        else:
            try:
                earlier.wait()  # or its last frame could land after the newcomer's first
            except Exception:
                earlier.reckon()  # nobody is left to tell
        for each in [each for each in self.accounts if not each.seated]:
            if each is earlier or each.line == account.line:
                account.inherit(each)
                if not each.peak:
                    self.accounts.remove(each)

    def _make_room(self) -> None:
        """Dim what the others show, if a newcomer's idle current does not fit beside it."""
        if sum([each.held for each in self.accounts]) > self.available():
            in_use = [each for each in self.accounts if is_in_use(each.pipeline)]
            for account in in_use:
                account.pipeline.assess()  # its cap may be lower now than when it was shown
            dimming = Round(self, [])
            dimming.send([each for each in in_use if each.held > each.target])
        if sum([each.peak for each in self.accounts]) > self.available():
            for account in self.accounts:
                if account.peak > account.held and account.pipeline.is_live():
                    account.wait()
