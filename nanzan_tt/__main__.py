import sys

from nanzan_tt.cli import main

sys.exit(main())
