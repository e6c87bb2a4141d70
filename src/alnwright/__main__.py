"""Where the `alnwright` command starts."""

import atexit
import gc
import os


def main() -> None:
    # Each of these would cost a tenth of a short command's time: threads that we do not use, and collections of
    # garbage while importing and while leaving.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        from alnwright.cli.main import run
    except KeyboardInterrupt:
        raise SystemExit("\nAborted!") from None
    gc.freeze()  # The modules stay for good, so no collection need look through them.
    run()


if __name__ == "__main__":
    main()
