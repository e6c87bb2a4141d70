import numpy as np
import pytest

from alnwright.analysis.statistics import next_broken_pair as module

PAIRS = [(0, 9), (1, 7), (1, 8), (3, 5)]


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("seed", range(8))
def test_it_agrees_with_a_plain_loop(monkeypatch, seed, step):
    monkeypatch.setattr(module, "_CHUNK_CELLS", 30)
    random = np.random.default_rng(seed)
    cells = np.tile(np.frombuffer(b"GGAGACACCC", np.uint8), (12, 1))
    cells[random.random(cells.shape) < seed / 60] = ord("A")
    rows = random.permutation(12)[:10]
    broken = [
        (place, *pair) for place, row in enumerate(rows) for pair in PAIRS if cells[row, pair].tobytes() != b"GC"
    ][::step]
    for start in [(place, *pair) for place in range(10) for pair in [*PAIRS, (2, 2)]]:
        found = module.next_broken_pair(cells, rows, np.array(PAIRS), start, step)
        if not broken:
            assert found is None
            continue
        ahead = [each for each in broken if (each > start if step > 0 else each < start)]
        place, left, right = (ahead or broken)[0]
        in_row = sorted(each for each in broken if each[0] == place)
        assert found == (rows[place], left, right, in_row.index((place, left, right)) + 1, len(in_row), not ahead)
