"""Goes into the bundle's Python, to keep out what the user has installed for another Python of the same version."""

import site
import sys

sys.path[:] = [folder for folder in sys.path if not folder.startswith(site.getusersitepackages())]
