import sys

from gaitclinic.cli import main

sys.exit(main())
