import math
import random
from collections import Counter

import pytest

from alnwright.analysis.statistics.column_counts import ColumnCounts

from support import loads, stockholm


@pytest.mark.parametrize(("letters", "size", "n_rows"), [("ACDEFGHIKLmn.-", 20, 30), ("ACGUtu-", 4, 9), ("WYF", 20, 2)])
def test_conservation_equals_a_plain_loop(letters, size, n_rows):
    generator = random.Random(1)
    texts = ["".join(generator.choices(letters, k=40)) for _ in range(n_rows)]
    (alignment,) = loads(stockholm(*(f"s{row} {text}" for row, text in enumerate(texts)))).alignments
    expected = []
    for column in zip(*texts, strict=True):
        counts = Counter(symbol.upper().replace("U", "T") for symbol in column if symbol.isalpha())
        total = counts.total()
        entropy = -sum(count / total * math.log(count / total) for count in counts.values())
        expected.append((1 - entropy / math.log(min(size, n_rows))) * total / n_rows)
    assert ColumnCounts.of(alignment.sequences).conservation(alignment.alphabet).tolist() == pytest.approx(expected)
