"""CR_TOTALS_BY."""

import numpy as np
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.sheet import evaluate


def test_sums_are_those_of_pandas():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(
        {"label": rng.choice(list("abcdefg"), 200), "x": rng.random(200), "y": rng.random(200)}
    )
    expected = frame.groupby("label").sum().sort_values("x", ascending=False)
    ours = np.array(xl.CR_TOTALS_BY(frame[["x", "y"]].to_numpy(), frame["label"], 4), dtype=object)
    assert list(ours[:, 0]) == [*expected.index[:4], "All others"]
    assert ours[:, 1:].astype(float) == pytest.approx(np.vstack([expected[:4], expected[4:].sum()]))


def test_labels_join_as_obligors_do_and_a_header_is_no_row():
    formula = '=CR_TOTALS_BY({"EAD";1;2;4;8;16},{"Name";"Acme  Ltd";" acme ltd";7;"7";""})'
    assert evaluate(formula) == [["(none)", 16], ["7", 12], ["Acme  Ltd", 3]]


@pytest.mark.parametrize(
    ("amounts", "labels", "words"),
    [
        ([1, "n/a"], ["a", "b"], "is not a number"),
        ([1, 2, 3], ["a", "b"], "label must"),
    ],
)
def test_bad_input_is_named(amounts, labels, words):
    with pytest.raises(ValueError, match=words):
        xl.CR_TOTALS_BY(amounts, labels)
