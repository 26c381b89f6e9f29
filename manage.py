#!/usr/bin/env python
"""The same program as the installed `creditrules`."""

from creditrules.cli import main

if __name__ == "__main__":
    main()
