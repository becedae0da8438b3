"""Array types, and the base of every immutable object that is backed by arrays."""

import operator
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
Mask = NDArray[np.bool_]

Item = TypeVar("Item")


class Groups(NamedTuple):
    """Numbers in groups: group i is members[first[i] : first[i + 1]]."""

    members: Int32s
    first: Int32s


class Frozen:
    """An object whose attributes are set once, and whose arrays are read-only, also after pickling."""

    def _freeze(self, **attributes: Any) -> None:
        for value in attributes.values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
        self.__dict__.update(attributes)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._freeze(**state)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")


class LazySequence(Frozen, Sequence[Item]):
    """A read-only sequence that makes each item when asked. It equals a list of the same items."""

    @abstractmethod
    def _item(self, index: int) -> Item:
        """Return the item at an index that is in range and not negative."""

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        try:
            chosen = range(len(self))[index]
        except IndexError:
            raise IndexError(f"index {index} is out of range for {len(self)} items") from None
        except TypeError:
            hint = "; to_dict() gives the values by edge or by owner" * hasattr(self, "to_dict")
            raise TypeError(f"an index is an integer or a slice, not {type(index).__name__}{hint}") from None
        return [self._item(i) for i in chosen] if isinstance(chosen, range) else self._item(chosen)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LazySequence | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, map(_plain, self), map(_plain, other)))

    def __hash__(self) -> int:
        # It equals the tuple of its items, so it hashes as that does. An array or a list counts as a tuple.
        return hash(tuple(tuple(item) if isinstance(item, list) else item for item in map(_plain, self)))

    def __repr__(self) -> str:
        return preview(self, repr)


def wide_sum(values: Int64s) -> int:
    """Add in two halves, since the sum itself may not fit in 64 bits."""
    return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())


def _plain(item: object) -> object:
    return item.tolist() if isinstance(item, np.ndarray) else item


def preview(items: Sequence[Any] | NDArray[Any], show: Any = str, most: int = 8) -> str:
    """Write the first items as a list, with a count of the rest."""
    shown = [show(items[i]) for i in range(min(most, len(items)))]
    rest = [f"... {len(items) - most:,} more"] if len(items) > most else []
    return f"[{', '.join(shown + rest)}]"


def pair_keys(ends: NDArray[Any]) -> Int64s:
    """Return a number for each record that is the same exactly for the same unordered pair."""
    keys: Int64s = np.minimum(ends[:, 0], ends[:, 1]).astype(np.int64)
    keys <<= 31
    keys |= np.maximum(ends[:, 0], ends[:, 1])
    return keys


def constant(value: int, count: int) -> Int64s:
    """Return an array that repeats one value and takes no memory."""
    return np.ndarray((count,), np.int64, np.array([value], np.int64).data, strides=(0,))


def first_marked(marks: Mask) -> int | None:
    return int(marks.argmax()) if marks.any() else None
