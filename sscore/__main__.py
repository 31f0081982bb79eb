"""``python -m sscore`` is the ``sscore`` command."""

from sscore.cli import main

if __name__ == "__main__":
    main()
