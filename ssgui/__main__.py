"""``python -m ssgui`` is the same as ``ssgui``."""

from ssgui import main

raise SystemExit(main())
