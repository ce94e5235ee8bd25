"""``python -m dosebook``."""

import sys

from .cli import main

sys.exit(main())
