import sys

from makewhole.cli import main

sys.exit(main())
