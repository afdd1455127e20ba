"""Open the app on a folder in Documents. The download's `Handbook.bat` runs this."""

import sys
from pathlib import Path

import platformdirs

from handbook.cli import main

if __name__ == "__main__":
    folder = Path(platformdirs.user_documents_dir()) / "Handbook"
    folder.mkdir(parents=True, exist_ok=True)
    sys.argv[1:1] = ["app", str(folder)]
    main()
