"""A project's limit states as programs, which the solvers call in place of the structure.

They give the same numbers with less work: what depends on the design alone is computed once,
and nothing is computed twice or for a report's sake.
"""

from collections.abc import Callable, Hashable, Mapping
from weakref import WeakKeyDictionary

from geordb.common.arrays import Array
from geordb.common.program import Program
from geordb.common.tracing import Graph, Symbol, Untraceable
from geordb.project.model import Project
from geordb.project.values import Values
from geordb.structures.base import Structure

#: What is asked of a structure.
Question = Callable[[Structure], list[Array]]


class Traced:
    """Some functions of a structure. Bit k of a symbol's `varies` is standard normal k."""

    def __init__(self, outputs: list[Symbol], dimension: int, shifted: bool) -> None:
        moved = (1 << dimension) - 1 if shifted else 0
        self.program = Program(outputs, lambda symbol: not symbol.varies, moved)
        self._fixed = Program([symbol for symbol in self.program.inputs if not symbol.varies])

    def fixed(self, designs: Mapping[str, Array]) -> list[Array]:
        """Each input of the program for every design; None for those that are random."""
        values = iter(self._fixed([designs[leaf.arguments[0]] for leaf in self._fixed.inputs]))
        return [None if symbol.varies else next(values) for symbol in self.program.inputs]


class _Tracer:
    def __init__(self) -> None:
        self.graph = Graph()
        self.outputs: dict[Hashable, list[Symbol] | None] = {}
        self.programs: dict[tuple[Hashable, bool], Traced | None] = {}


_TRACERS: WeakKeyDictionary[Project, _Tracer] = WeakKeyDictionary()


def traced(project: Project, key: Hashable, question: Question, shifted: bool) -> Traced | None:
    """The program for a question, which `key` names. None if the structure must answer it."""
    if project.setup.fields:
        return None
    tracer = _TRACERS.get(project) or _TRACERS.setdefault(project, _Tracer())
    if key not in tracer.outputs:
        tracer.outputs[key] = _trace(project, tracer.graph, question)
    if (key, shifted) not in tracer.programs:
        outputs = tracer.outputs[key]
        found = None if outputs is None else Traced(outputs, len(project.variables), shifted)
        tracer.programs[key, shifted] = found
    return tracer.programs[key, shifted]


def _trace(project: Project, graph: Graph, question: Question) -> list[Symbol] | None:
    linked = {name for pair in project.correlations for name in pair.between}
    normals, mixed = dict.fromkeys(project.axes, 0), 0
    for k, name in enumerate(project.variables):
        # A correlated input is a mixture of its own normal and those of the earlier ones.
        mixed |= (name in linked) << k
        normals[name] = mixed if name in linked else 1 << k
    values = Values(project, lambda name: graph.leaf(name, normals[name]))
    try:
        answers = question(project.structure(values, project.setup))
        return [each if type(each) is Symbol else graph.constant(each) for each in answers]
    except Untraceable:
        return None
