"""Where the PyInstaller bundle starts."""

import sys

from alnwright.__main__ import main
from alnwright.analysis.aligning import kalign_worker
from alnwright.analysis.folding import worker
from alnwright.analysis.folding.folds import WORKER_FLAG

if sys.argv[1:] == [WORKER_FLAG]:
    worker.main()
elif sys.argv[1:] == [kalign_worker.WORKER_FLAG]:
    kalign_worker.main()
else:
    main()
