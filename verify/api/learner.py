"""The public Learner, and its saved form."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from functools import cached_property
from itertools import islice
from os import PathLike
from typing import Any

from verify.algorithms.learning import snapshots
from verify.algorithms.learning.batches import Batches
from verify.algorithms.learning.epochs import members
from verify.algorithms.learning.kinds import LEARNERS
from verify.api.containers import in_sequence
from verify.api.ground import Labelled
from verify.api.matroid import Matroid
from verify.api.saved_elements import greedy_bases, read_elements, write_elements
from verify.api.values import exact_reward, fraction, has_entries, location, plain, warn
from verify.instances.files import about
from verify.jobs.output import write_file
from verify.kernel import limits
from verify.kernel.certificates.certificate import read_text
from verify.kernel.errors import InputError, expect
from verify.kernel.numbers.reading import Json, canonical, fields, integer, one_of, parse_json, shown
from verify.kernel.numbers.sets import counted
from verify.kernel.objects.instance import Instance
from verify.paper.learner_settings import PARAMETERS, Spelling, advice, learner_data

_FORMAT = 1
_COMPARED_BASES = 2000
_ANOTHER = "`matroid` is not the one that was saved, or has its elements in another order"
_SPELLED = Spelling('gamma="1/10"', 'kind="epoch"')
_SETTINGS = "learner base rounds seed tuning? epsilon? gamma? delta? eta? cap? epoch?"
_OWN_SETTINGS = {"fixed": "", "epoch": "epsilon gamma delta eta epoch"}
_WALKING = "tuning epsilon gamma delta eta cap"


def _is_same(saved: Matroid, given: Matroid) -> bool:
    """However each is described. Those with too many bases to list are compared by a sample."""
    if saved._spec == given._spec:
        return True
    if saved.n != given.n or greedy_bases(saved) != greedy_bases(given):
        return False
    few = saved._core.bases_up_to(_COMPARED_BASES)
    return few is None or few == given._core.bases_up_to(_COMPARED_BASES)


def _matroid_of(saved: Json, given: object, own: Labelled | None) -> Matroid:
    """The file's matroid, on the elements of the given one if the file or that one is by label."""
    if given is not None and ("labels" in saved or (isinstance(given, Matroid) and given.by_label)):
        matroid = Matroid(given, by_label=True)
        expect(saved.get("matroid", matroid._spec) == matroid._spec, _ANOTHER)
        written = write_elements(matroid)["labels"]
        expect(saved.get("labels", written) == written, "`matroid` has other elements, or another order")
        return matroid
    matroid = Matroid(saved.get("matroid", given))
    if "matroid" in saved and given is not None:
        size = matroid.n if callable(given) and not hasattr(given, "groundset") else None
        expect(_is_same(matroid, Matroid(given, size, by_label=False)), _ANOTHER)
    if "labels" in saved:
        expect("elements" in saved, "its elements are objects that a file cannot hold: pass `matroid` again")
        own = read_elements(saved["elements"], matroid.n)
    if own:
        matroid._label(own)
    return matroid


class Learner:
    """Algorithm 2, the epoch learner or Exp4: call `select()`, play the set, then call `update(reward)`.

    The parameters are those of Theorem 5.11, or of Remark 3, for the horizon `rounds`, unless given. Where
    these prescribe a fixed base the learner warns and plays one; giving `gamma` makes it learn anyway.
    """

    def __init__(
        self,
        matroid: object,
        rounds: int,
        *,
        seed: int = 0,
        kind: str = "balanced",
        tuning: str = "paper",
        base: Iterable[Any] | None = None,
        epsilon: object = None,
        gamma: object = None,
        delta: object = None,
        eta: object = None,
        cap: int | None = None,
        epoch: int | None = None,
    ) -> None:
        source = Matroid(matroid)
        keys = {"base": base, "epsilon": epsilon, "gamma": gamma, "delta": delta, "eta": eta, "cap": cap}
        given = source._instance(**keys, epoch=epoch)
        chosen = learner_data(given.data, plain(rounds), plain(seed), kind, tuning)
        self._start(source, {key: value for key, value in chosen.items() if key not in ("matroid", "labels")})
        for note in advice(Instance(chosen), given.data, kind, tuning, _SPELLED):
            warn(note)

    def _start(self, matroid: Matroid, settings: Json) -> None:
        self._matroid, self._settings = matroid, settings
        self._core = LEARNERS[settings["learner"]](Instance({**settings, "matroid": matroid._core}))
        self._batches = Batches(self._core)

    def select(self) -> list[Any]:
        """The independent set to play in this round."""
        if self._batches.owed:
            raise InputError(f"select() was called out of turn: {self._awaited()}")
        return self._matroid._ground.named(members(self._core.select()))

    def update(self, reward: object) -> None:
        """The value of that set, a number in [0,1]. A refused call changes nothing."""
        if self._batches.waiting != 1:
            raise InputError(f"update() was called out of turn: {self._awaited()}")
        self._core.update(exact_reward(reward, "reward"))

    def select_many(self, count: int) -> list[list[Any]]:
        """As many sets, up to `count`, as can be played before a reward is needed. There is at least one."""
        wanted = integer(plain(count) if hasattr(count, "__index__") else count, "count", 1, limits.HORIZON)
        expect(not self._batches.waiting, f"select_many() was called out of turn: {self._awaited()}")
        return [self._matroid._ground.named(members(S)) for S in self._batches.select(wanted)]

    def update_many(self, rewards: Iterable[object]) -> None:
        """The value of each of those sets, in their order. A refused call changes nothing."""
        waiting = self._batches.waiting
        expect(waiting, f"update_many() was called out of turn: {self._awaited()}")
        ordered = has_entries(rewards) and not isinstance(rewards, str | bytes | Mapping | Set)
        if not ordered or getattr(rewards, "ndim", 1) == 0:
            raise InputError(f"rewards: expected a list with a reward for each set, not {shown(rewards)}")
        listed = list(islice(in_sequence(rewards, "rewards"), waiting + 1))
        given = "more" if len(listed) > waiting else f"{len(listed):,}"
        expect(len(listed) == waiting, f"rewards: expected {waiting:,}, one for each set, and found {given}")
        self._batches.update([exact_reward(reward, f"rewards[{at}]") for at, reward in enumerate(listed)])

    def _awaited(self) -> str:
        if not (waiting := self._batches.waiting):
            return "no set awaits a reward; call select() or select_many(count) first"
        call = "update(reward)" if waiting == 1 else "update_many(rewards)"
        return f"{counted(waiting, 'set awaits', 'sets await')} a reward; call {call} first"

    @property
    def point(self) -> Any:
        """x_t, as Fractions."""
        return self._matroid._ground.vector(map(fraction, self._core.point))

    @property
    def rounds_played(self) -> int:
        """The rounds whose reward has arrived."""
        return self._core.rounds - self._batches.owed

    @property
    def loops(self) -> list[Any]:
        """The elements that were deleted, since no base holds them."""
        return self._matroid.loops()

    @property
    def parameters(self) -> dict[str, Fraction | int]:
        """epsilon, gamma, delta, eta and cap or epoch. It is empty for a fixed base."""
        used = {key: self._settings[key] for key in PARAMETERS if key in self._settings}
        return {key: value if key in ("cap", "epoch") else Fraction(value) for key, value in used.items()}

    def _saved(self) -> Json:
        described = {"matroid": self._matroid._spec} if self._matroid._spec else {}
        return {
            "format": _FORMAT,
            **described,
            "settings": self._settings,
            "state": snapshots.snapshot(self._core),
            **({"batch": self._batches.snapshot()} if self._batches.owed else {}),
        }

    @classmethod
    def _resumed(cls, document: object, matroid: object, own: Labelled | None = None) -> "Learner":
        keys = "format matroid? sample? labels? elements? settings state batch?"
        saved = fields(document, keys, "saved learner")
        expect(saved["format"] == _FORMAT, f"format {shown(saved['format'])} is not known to this release")
        expect("matroid" in saved or matroid is not None, "its matroid was an oracle: pass it as `matroid`")
        settings = fields(saved["settings"], _SETTINGS, "settings")
        keys = _OWN_SETTINGS.get(one_of(settings["learner"], LEARNERS, "learner"), _WALKING)
        fields(settings, f"learner base rounds seed {keys}", "settings")
        learner, source = cls.__new__(cls), _matroid_of(saved, matroid, own)
        expect("sample" not in saved or saved["sample"] == greedy_bases(source), _ANOTHER)
        learner._start(source, settings)
        snapshots.restore(learner._core, saved["state"])
        if "batch" in saved:
            learner._batches.restore(saved["batch"])
        return learner

    def __reduce__(self) -> tuple[object, tuple[Json, Matroid | None, Labelled | None]]:
        matroid = self._matroid
        own = matroid._own if matroid.by_label else None
        return self._resumed, (self._saved(), None if matroid._spec else matroid, own)

    @cached_property
    def _sample(self) -> Json:
        return {} if self._matroid._spec else {"sample": greedy_bases(self._matroid)}

    def save(self, path: str | PathLike[str]) -> None:
        """Works at any time, also while sets await their rewards."""
        own = write_elements(self._matroid) if self._matroid.by_label else {}
        write_file(location(path, "path"), canonical(self._saved() | own | self._sample) + "\n")

    @classmethod
    def load(cls, path: str | PathLike[str], matroid: object = None) -> "Learner":
        """Goes on just as the saved learner would. Pass the matroid again if the file cannot hold it."""
        file = location(path, "path")
        with about(path):
            return cls._resumed(parse_json(read_text(file)), matroid)
