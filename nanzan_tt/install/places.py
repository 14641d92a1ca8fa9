"""The layout of the Windows bundle, and where its installer puts things."""

import os
import sys
from pathlib import Path

from nanzan_tt.messages import Language

LANGUAGE: Language = "ja"

# In the bundle's folder of files. The libraries stay zipped, since Explorer unpacks thousands of files slowly.
PYTHON_FOLDER = "python"
LIBRARIES_ZIP = "libraries.zip"

# In the Python folder.
PYTHON_EXE = "python.exe"
SITE_PACKAGES = "Lib/site-packages"
VERSION_FILE = "nanzan-tt.version"


def home() -> Path:
    """The workbook's xlwings.conf sheet names the same place."""
    return Path(os.environ["LOCALAPPDATA"], "nanzan-tt")


def is_bundled() -> bool:
    return Path(sys.executable).with_name(VERSION_FILE).exists()
