"""`python -m limitpy` is the `limitpy` command."""

from limitpy.cli import main

if __name__ == "__main__":
    main()
