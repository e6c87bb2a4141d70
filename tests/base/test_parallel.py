import threading

import pytest

from alnwright.base.parallel import in_parallel, n_threads


def test_results_come_in_the_order_of_their_pieces():
    shares = []
    assert in_parallel(lambda number: number**2, range(50), shares.append) == [number**2 for number in range(50)]
    assert shares == sorted(shares)
    assert 0.9 < shares[-1] < 1


def test_an_error_in_a_piece_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        in_parallel(lambda number: 1 / number, [2, 1, 0, 3])


def test_cancelling_waits_for_no_piece_and_begins_no_other():
    may_end = threading.Event()
    begun, ended = [], []

    def work(number):
        begun.append(threading.current_thread())
        may_end.wait(60)
        ended.append(number)

    def cancel_in_mid_piece(share):
        if len(begun) == n_threads():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        in_parallel(work, range(100), cancel_in_mid_piece)
    assert ended == []
    may_end.set()
    for thread in begun:
        thread.join()
    assert len(ended) == n_threads()
