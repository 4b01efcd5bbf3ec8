#!/usr/bin/env python
from config.runtime.cli import main

if __name__ == "__main__":
    main("manage.py")
