import dataclasses
import pickle

import pytest

from geordb.common.frozen import frozen


@frozen
class Layer:
    name: str
    depth: float = 1.0
    tests: list = dataclasses.field(default_factory=list)


@frozen
class Clay(Layer):
    strength: float = 50.0

    def __post_init__(self):
        if self.strength <= 0:
            raise ValueError("no strength")


def test_it_is_built_compared_and_shown_like_a_dataclass():
    layer = Clay(strength=20.0, name="soft")
    assert list(vars(layer).items()) == [
        ("name", "soft"), ("depth", 1.0), ("tests", []), ("strength", 20.0),
    ]  # fmt: skip
    assert repr(layer) == "Clay(name='soft', depth=1.0, tests=[], strength=20.0)"
    assert layer == Clay("soft", 1, [], 20) == pickle.loads(pickle.dumps(layer))
    assert layer != dataclasses.replace(layer, depth=2)
    assert Layer("a") != Clay("a")
    assert Layer("a").tests is not Layer("a").tests
    assert len({Layer("a", tests=()), Layer("a", 1, ()), Layer("b", tests=())}) == 2


@pytest.mark.parametrize(
    ("given", "named"),
    [((), {}), (("a", 1, [], 2), {}), (("a",), {"name": "b"}), (("a",), {"deep": 1})],
)
def test_wrong_arguments_are_refused(given, named):
    with pytest.raises(TypeError):
        Layer(*given, **named)


def test_it_is_checked_on_construction_and_cannot_change():
    with pytest.raises(ValueError, match="no strength"):
        Clay("a", strength=0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        Layer("a").depth = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        del Layer("a").depth
