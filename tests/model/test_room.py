import numpy as np
import pytest

from alnwright.model.room import COLUMNS, LINES, Room


def filled(room, generator):
    room.cells[:] = generator.integers(1, 255, room.cells.shape)
    return room


@pytest.mark.parametrize("seed", range(40))
def test_lines_and_columns_come_and_go_as_in_a_plain_array(seed):
    generator = np.random.default_rng(seed)
    shape = tuple(generator.integers(0, 90, 2).tolist())
    room = filled(Room.for_shape(shape) if seed % 2 else Room.around(np.empty(shape, np.uint8)), generator)
    plain = room.cells.copy()
    for _ in range(25):
        axis, share = int(generator.integers(2)), generator.choice([0.02, 0.02, 0.4])
        size = plain.shape[axis]
        if generator.random() < 0.5:
            is_kept = generator.random(size) > share
            room, plain = room.without(axis, is_kept), plain.compress(is_kept, axis)
        else:
            before = np.sort(generator.integers(0, size + 1, 1 + int(size * share)))
            is_old = np.insert(np.ones(size, np.bool_), before, False)
            room, plain = room.with_more(axis, is_old), np.insert(plain, before, 0, axis)
            room.cells.swapaxes(0, axis)[~is_old] = 0
        assert np.array_equal(room.cells, plain)


@pytest.mark.parametrize("axis", [LINES, COLUMNS])
@pytest.mark.parametrize("place", [0, 3, 97, 100])
def test_only_the_shorter_side_moves(axis, place):
    room = filled(Room.for_shape((100, 100)), np.random.default_rng(1))
    middle = room.cells[50:, 50:].ctypes.data
    wider = room.with_more(axis, np.arange(101) != place)
    shift = (place < 50) * np.identity(2, int)[axis]
    assert wider.cells[50 + shift[0] :, 50 + shift[1] :].ctypes.data == middle
