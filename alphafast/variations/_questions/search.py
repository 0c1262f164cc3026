"""The `Search` class."""

from collections.abc import Callable, Mapping, Set
from fractions import Fraction
from typing import Any

from ..._input.order.symbols import Symbols
from ..._input.weights import normalise
from ..._support.options import flag, integer, positive
from ..._support.public import public
from ..._support.types import GivenNumber, Integer, PerSymbol, SymbolsLike
from .lies import MOST_LIES, Liar
from .noise import LEAST_ERROR, Posterior


@public
class Search:
    """A search by questions "is it before this symbol?", whose answers may be wrong.

    Read `question` and `tell` its answer until there is a `result`, or let `run` do so. Likely
    symbols are found sooner. A question takes O(n). `copy.copy` gives a search that goes its own
    way.

    Parameters
    ----------
    weights, symbols
        As for `optimal_code`.
    lies
        The most answers that may be wrong, up to 100. The result is then certain, and comes within
        `bound` questions. With more wrong answers the search still ends, perhaps wrongly.
    noise
        Instead, (a, b): each true "yes" is told as "no" with chance a, and each true "no" as "yes"
        with chance b, independently. a + b must be under 1.
    error
        With noise, the greatest chance of a wrong result, for a target that is drawn from the
        weights. Nothing is promised for one symbol: that of weight zero is never found.

    References
    ----------
    Dagan et al. for the problem with lies. The strategy and its bound are
    our own. With noise, it asks about the median of Bayes' posterior.

    Examples
    --------
    >>> search = Search({"a": 5, "b": 1, "c": 2, "d": 1}, lies=1)
    >>> search.question
    'b'
    >>> search.tell(True)  # a lie, since the target is "c"
    >>> search.run(lambda symbol: "c" < symbol), search.bound("c")
    ('c', 8)
    """

    def __init__(
        self,
        weights: PerSymbol,
        *,
        symbols: SymbolsLike = None,
        lies: Integer = 0,
        noise: tuple[GivenNumber, GivenNumber] | None = None,
        error: GivenNumber = 0.01,
    ) -> None:
        lies, chance = integer("lies", lies, 0, MOST_LIES), positive("error", error)
        if not LEAST_ERROR <= chance < 1:
            raise ValueError(f"error must be at least {LEAST_ERROR} and under 1, not {error}")
        if lies and noise is not None:
            raise ValueError("give lies or noise, not both")
        integers, own, self._symbols = normalise(weights, symbols)
        if isinstance(self._symbols.labels, tuple) and None in self._symbols.labels:
            raise ValueError("None cannot be a symbol here, since it stands for no question")
        # Never changed, only replaced.
        self._state: Liar | Posterior = (
            Liar.start(integers, lies)
            if noise is None
            else Posterior.start(own.values, *_read_noise(noise), chance)
        )
        self._is_asking = False

    @property
    def question(self) -> Any:
        """The symbol s of the next question, "is it before s?". None when the search is over.

        >>> Search({"a": 1, "b": 1}).question
        'b'
        """
        return None if self._state.cut is None else self._symbols[self._state.cut]

    @property
    def result(self) -> Any:
        """The symbol that was found. None until the search is over.

        >>> Search({"a": 1, "b": 1}).result, Search({"a": 1}).result
        (None, 'a')
        """
        return self._symbols[self._state.pivot] if self._state.cut is None else None

    def tell(self, answer: bool) -> None:
        """Takes the `answer` to `question`: True if the target is before that symbol.

        >>> search = Search([1, 1])
        >>> search.tell(False)
        >>> search.question, search.result
        (None, 1)
        """
        self._require_turn()
        if self._state.cut is None:
            raise ValueError("the search is over, so there is no question to answer")
        self._state = self._state.after(flag("answer", answer))

    def run(self, ask: Callable[[Any], bool]) -> Any:
        """Calls `ask` with each question that is left, and gives the result.

        If `ask` raises an error, its question stays open.

        >>> Search([1, 1, 1, 1], noise=(0.1, 0.1)).run(lambda symbol: 2 < symbol)
        2
        """
        self._require_turn()
        while self._state.cut is not None:
            self._is_asking = True
            try:
                answer = ask(self.question)
            finally:
                self._is_asking = False
            self.tell(answer)
        return self.result

    def _require_turn(self) -> None:
        if self._is_asking:
            raise ValueError("run is waiting for an answer, which its function must return")

    def bound(self, symbol: Any) -> int:
        """The most questions, from the start, that it can take to find this `symbol`.

        Each lie that is not told saves one. Raises ValueError for a search with noise.

        >>> [Search([1, 1000, 1], lies=lies).bound(1) for lies in range(4)]
        [2, 5, 8, 11]
        """
        if isinstance(self._state, Posterior):
            raise ValueError("with noise, no number of questions is certain")
        try:
            return self._state.bound(self._symbols.position(symbol))
        except KeyError:
            raise ValueError(f"{symbol!r} is not one of the symbols") from None

    def __getstate__(self) -> dict[str, Any]:
        kind = "lies" if isinstance(self._state, Liar) else "noise"
        return {"symbols": self._symbols.labels, kind: tuple(self._state)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._symbols, self._is_asking = Symbols(state["symbols"]), False
        self._state = Liar(*state["lies"]) if "lies" in state else Posterior(*state["noise"])

    def __repr__(self) -> str:
        name = "result" if self._state.cut is None else "question"
        return f"<Search: {len(self._symbols)} symbols, {name}={getattr(self, name)!r}>"


def _read_noise(noise: Any) -> tuple[Fraction, Fraction]:
    try:
        if isinstance(noise, Set | Mapping):
            raise TypeError
        first, second = noise
    except (TypeError, ValueError):
        raise TypeError(f"noise must be a pair of chances, not {noise!r}") from None
    a, b = (positive("a chance of noise", each, or_zero=True) for each in (first, second))
    # As floats, 0.3 and 0.7 fall just short.
    if float(a) + float(b) >= 1:
        raise ValueError(f"the chances of noise must add up to less than 1, not {first} + {second}")
    return a, b
