"""Where the PyInstaller bundle starts."""

import sys

from alnwright.analysis.folding import worker
from alnwright.analysis.folding.folds import WORKER_FLAG
from alnwright.cli.main import main

if sys.argv[1:] == [WORKER_FLAG]:
    worker.main()
else:
    main()
