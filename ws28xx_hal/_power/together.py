"""Showing strips whose levels depend on one another: those on a Supply, and those tied evenly.

All such strips share one gate, and ``show`` runs inside it. A *follower* was not asked to show,
but sends its last frame again if its level has to change.
"""

from .._frame.levels import FULL
from .backlog import merge
from .lines import is_in_use, watch
from .sharing import Round, level_alone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._pipeline import Pipeline
    from .account import Account
    from .ledger import Ledger


def tie(pipelines: "list[Pipeline]") -> None:
    """From now on these, and any that they are tied to already, show at one level."""

    def bind(_: object) -> None:
        ties: "list[Pipeline]" = []
        for pipeline in pipelines:
            if pipeline not in ties:
                ties += pipeline.ties or [pipeline]
        for pipeline in ties:
            watch(pipeline)
            pipeline.ties, pipeline.together = ties, show

    for pipeline in pipelines[1:]:
        merge(pipelines[0].gate, pipeline.gate)
    pipelines[0].gate.run(bind, ())


def show(pipelines: "Sequence[Pipeline]") -> None:
    """Show ``pipelines``. A failed write does not stop the others, and is raised at the end."""
    asked = [each for each in pipelines if each.is_live()]
    for pipeline in asked:
        if pipeline.account:
            pipeline.account.ledger.expect(pipeline.account)
        pipeline.take()
        pipeline.assess()
    account = asked[0].account if len(asked) == 1 and not asked[0].ties else None
    if account and account.ledger.accounts == [account]:
        account.reckon()
        account.send(level_alone(account))
        account.ledger.warn_if_forked()
    else:
        group = _Group(asked)
        group.even_out()
        group.send()


class _Group:
    """The strips that one show involves."""

    def __init__(self, asked: "list[Pipeline]") -> None:
        self._members: "set[Pipeline]" = set()
        self._teams: "list[list[Pipeline]]" = []  # the ties that they are in
        self._ledgers: "list[Ledger]" = []
        self._asked: "dict[Ledger, list[Account]]" = {}
        self._following: "dict[Ledger, list[Account]]" = {}
        self._unshared: "list[tuple[Pipeline, bool]]" = []  # with whether each was asked
        self._nearby: "list[Pipeline]" = []
        for pipeline in asked:
            self._add(pipeline, True)
        if any([each.state == "closing" for each in asked]):
            return  # the others may be about to close too, and need not flare up first
        for pipeline in self._nearby:  # it grows as we go
            account = pipeline.account
            working = is_in_use(pipeline) and not (account and account.stuck)
            if working and pipeline not in self._members:
                pipeline.assess()
                self._add(pipeline, False)

    def _add(self, pipeline: "Pipeline", asked: bool) -> None:
        self._members.add(pipeline)
        if pipeline.ties and pipeline.ties not in self._teams:
            self._teams.append(pipeline.ties)
            self._nearby += pipeline.ties
        account = pipeline.account
        if not (account and account.seated):
            self._unshared.append((pipeline, asked))
            return
        ledger = account.ledger
        if ledger not in self._asked:
            ledger.reckon()
            self._ledgers.append(ledger)
            self._asked[ledger], self._following[ledger] = [], []
            # No program will call show for these, so they could never claim their share.
            self._nearby += [each.pipeline for each in ledger.accounts if each.pipeline.automatic]
        if asked:
            account.note_demand()
        (self._asked if asked else self._following)[ledger].append(account)

    def even_out(self) -> None:
        """Lower the ceilings of tied strips to the one level that all their limits allow."""
        teams = [[each for each in ties if each in self._members] for ties in self._teams]
        for team in teams:
            _lower(team, FULL)
        for team in teams:
            for ledger in self._ledgers:
                if any([each.account and each.account.ledger is ledger for each in team]):
                    turn = Round(ledger, self._asked[ledger])
                    _lower(team, turn.level_for(self._asked[ledger] + self._following[ledger]))

    def send(self) -> None:
        errors = []
        for ledger in self._ledgers:
            turn = Round(ledger, self._asked[ledger])
            changing = [each for each in self._following[ledger] if each.target != each.held]
            try:
                turn.send(self._asked[ledger] + changing)
            except Exception as error:
                errors.append(error)
        for pipeline, asked in self._unshared:
            frame, level = pipeline.sent
            try:
                if asked or frame.price(level) != frame.price(pipeline.ceiling):
                    pipeline.send(pipeline.ceiling)
            except Exception as error:
                errors.append(error)
        if errors:
            raise errors[0]
        for ledger in self._ledgers:
            ledger.warn_if_forked()


def _lower(team: "list[Pipeline]", level: float) -> None:
    level = min([level] + [each.ceiling for each in team])
    for each in team:
        each.ceiling = level
