"""The benchmarks' OpenTURNS models solve the problems that geordb does.

They share no code with geordb, so this also checks its mechanics, FORM and propagation.
"""

import numpy as np
import pytest

import geordb

pytest.importorskip("openturns")

from benchmarks import form_loops
from benchmarks.agreement import differences
from benchmarks.footing_model import FOOTING
from benchmarks.wall_model import BEARING, WALL

# The toe side governs with the short toes and the heel side with the long one. The smallest
# footing fails at its medians, so its β is negative.
WALLS = {
    "design.base_width": ["72 in", "78 in"],
    "design.toe_length": ["0 in", "6 in", "36 in"],
    "design.stem_thickness": ["15 in"],
    "design.base_thickness": ["12 in"],
}
FOOTINGS = {"design.width": [1.0, 2.3, 3.5], "design.depth": [1.0, 2.0]}


@pytest.fixture(
    scope="module", params=[(WALL, WALLS), (FOOTING, FOOTINGS)], ids=["wall", "footing"]
)
def solved(request, projects):
    model, grid = request.param
    return model, list(geordb.design(geordb.load(projects / model.project, grid)).tables["designs"])


@pytest.mark.parametrize("loop", [form_loops.tuned, form_loops.bare])
def test_tuned_loops_find_the_same_beta(solved, loop):
    model, designs = solved
    assert differences(model, form_loops.solve(loop, model, designs), designs).max() < 0.003


def test_the_manuals_loop_finds_the_same_beta(solved):
    model, designs = solved
    found = form_loops.solve(form_loops.manual, model, designs[:1])
    assert differences(model, found, designs[:1]).max() < 0.003


def test_the_sampled_limit_state_is_the_lesser_bearing_branch():
    sizes = {"base_width": 72, "toe_length": 24, "stem_thickness": 12, "base_thickness": 12}
    normals = 3 * np.random.default_rng(0).standard_normal((200, len(WALL.variables)))

    def values(branch):
        limit = WALL.compiled(branch.formula, WALL.points[0])
        limit.setParameter(WALL.geometry(sizes))
        return np.asarray(limit(normals))

    assert values(BEARING) == pytest.approx(np.minimum(*map(values, WALL.modes["bearing"])))
