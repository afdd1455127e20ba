"""Build the download for Windows: Python, the handbook and all that it needs, in one zip.

    python packaging/windows_zip.py python-3.12.10-embed-amd64.zip -o handbook-windows.zip

The first file is python.org's "Windows embeddable package (64-bit)". This runs on any system.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from importlib.metadata import distributions
from pathlib import Path

import pefile

HERE = Path(__file__).resolve().parent
LARGEST = 100_000_000
LOADED_BY_WEASYPRINT = ("gobject-2.0-0", "pango-1.0-0", "pangoft2-1.0-0", "harfbuzz", "harfbuzz-subset", "fontconfig-1")
# By the start of a library's name: its project, and its licence. A library that is not listed stops the build.
LIBRARY_LICENCES = {
    ("glib-", "gobject-", "gio-", "gmodule-"): "GLib: LGPL-2.1-or-later",
    ("pango",): "Pango: LGPL-2.0-or-later",
    ("harfbuzz",): "HarfBuzz: MIT-Modern-Variant",
    ("fontconfig",): "Fontconfig: HPND-sell-variant",
    ("freetype",): "FreeType: FTL",
    ("fribidi",): "GNU FriBidi: LGPL-2.1-or-later",
    ("intl-",): "proxy-libintl: LGPL-2.0-or-later",
    ("ffi-",): "libffi: MIT",
    ("libexpat",): "Expat: MIT",
    ("pcre2",): "PCRE2: BSD-3-Clause",
    ("png",): "libpng: Libpng",
    ("z-",): "zlib: Zlib",
    ("bz2",): "bzip2: bzip2-1.0.6",
    ("vcruntime", "msvcp"): "Microsoft Visual C++ runtime: Microsoft's terms for distributable code",
}
LAUNCHER = '@echo off\r\n"%~dp0python\\python.exe" "%~dp0python\\start.py" %*\r\nif errorlevel 1 pause\r\n'
COMMAND = '@"%~dp0..\\python\\python.exe" -m handbook %*\r\n'


def unpack_python(embeddable: Path, folder: Path) -> str:
    """Unpack Python so that it finds installed packages, and return its version."""
    with zipfile.ZipFile(embeddable) as archive:
        archive.extractall(folder)
    path_file = next(folder.glob("python3*._pth"), None)
    if path_file is None:
        raise SystemExit(f"{embeddable} is not an embeddable Python")
    path_file.write_text(f"{path_file.stem}.zip\n.\nLib\\site-packages\n")
    return f"3.{path_file.stem.removeprefix('python3')}"


def install(requirements: Sequence[str], version: str, folder: Path) -> None:
    """Install packages for Windows. Unlike pip, uv judges their conditions by the system that they are for."""
    target = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", version, "--target", str(folder)]
    options = ["--quiet", "--python", sys.executable, "--link-mode", "copy", "--only-binary", ":all:"]
    subprocess.run([sys.executable, "-m", "uv", "pip", "install", *options, *target, *requirements], check=True)


def built_wheel(folder: Path) -> Path:
    """Build the handbook's wheel, from a copy so that the checkout stays clean."""
    source = folder / "source"
    shutil.copytree(
        HERE.parent, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "out", "tests")
    )
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", str(folder), str(source)], check=True
    )
    return next(folder.glob("handbook-*.whl"))


def keep_only_pango(packages: Path) -> list[str]:
    """Remove all of GStreamer but Pango and what that loads. Return the names of the libraries that stay."""
    folders = [packages / "gstreamer_libs", packages / "gstreamer_ext_runtime"]
    libraries = {path.name.lower(): path for folder in folders for path in folder.glob("bin/*.dll")}
    needed, waiting = set(), [f"{name}.dll" for name in LOADED_BY_WEASYPRINT]
    while waiting:
        if (name := waiting.pop().lower()) in libraries and name not in needed:
            needed.add(name)
            waiting += imports_of(libraries[name])
    for folder in folders:
        for path in [path for path in folder.rglob("*") if path.is_file()]:
            is_needed = (
                path.name.lower() in needed or path == folder / "__init__.py" or folder / "etc/fonts" in path.parents
            )
            if not is_needed:
                path.unlink()
        for path in sorted(folder.rglob("*"), reverse=True):
            if path.is_dir() and not any(path.iterdir()):
                path.rmdir()
    # These serve only GStreamer's own tools, and the build.
    for pattern in ("gstreamer_*.dist-info", "setuptools*", "_distutils_hack", "pkg_resources", "bin", "share"):
        for path in packages.glob(pattern):
            shutil.rmtree(path)
    return sorted(needed)


def imports_of(library: Path) -> list[str]:
    """Return the names of the libraries that one loads."""
    with pefile.PE(data=library.read_bytes(), fast_load=True) as parsed:
        parsed.parse_data_directories(
            [pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], import_dllnames_only=True
        )
        return [entry.dll.decode() for entry in getattr(parsed, "DIRECTORY_ENTRY_IMPORT", ())]


def licence_lines(packages: Path, libraries: Sequence[str], version: str) -> Iterator[str]:
    """Yield the lines of the file that names every licence."""
    yield f"Python {version}: PSF-2.0. It and the libraries that come with it are in python\\LICENSE.txt."
    yield "\nPackages. Their licence texts, with those of any library inside them, are in python\\Lib\\site-packages."
    for package in sorted(distributions(path=[str(packages)]), key=lambda found: found.name.lower()):
        stated = [*package.metadata.get_all("License-Expression", ()), *package.metadata.get_all("License", ())]
        classified = [
            text.rpartition(":: ")[2]
            for text in package.metadata.get_all("Classifier", ())
            if text.startswith("License ::")
        ]
        names = [text for text in stated if len(text) < 200 and "\n" not in text][:1] or classified
        texts = [str(path) for path in package.files or () if "licen" in path.name.lower()]
        if not (names or texts):
            raise SystemExit(f"{package.name} states no licence")
        yield f"  {package.name} {package.version}: {', '.join(names) or f'see {texts[0]}'}"
    yield "\nFonts: Fira Sans, and STIX Two Math in ziamath: OFL-1.1. DejaVu Sans in ziafont: Bitstream-Vera."
    yield "\nLibraries from the package gstreamer-libs. The GStreamer project builds them, and publishes their source."
    yield "Each is a file of its own, which you may replace. Portions are copyright The FreeType Project."
    for library in libraries:
        licence = next((text for starts, text in LIBRARY_LICENCES.items() if library.startswith(starts)), None)
        if licence is None:
            raise SystemExit(f"the licence of {library} is not known; add it to LIBRARY_LICENCES")
        yield f"  {library}: {licence}"


def build(embeddable: Path, output: Path, further: Sequence[str] = ()) -> None:
    """Write the zip. `further` are requirements beside the handbook's own."""
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, "zip", "Handbook")
        packages = top / "python/Lib/site-packages"
        version = unpack_python(embeddable, top / "python")
        install([str(built_wheel(Path(scratch))), "platformdirs", *further], version, packages)
        libraries = keep_only_pango(packages)
        (top / "Licences.txt").write_text("\n".join(licence_lines(packages, libraries, version)) + "\n", "utf-8")
        shutil.copy(HERE / "start.py", top / "python")
        (top / "Handbook.bat").write_bytes(LAUNCHER.encode())
        (top / "commands").mkdir()
        (top / "commands/handbook.bat").write_bytes(COMMAND.encode())
        archive = Path(shutil.make_archive(str(Path(scratch, "download")), "zip", top.parent))
        if archive.stat().st_size > LARGEST:
            raise SystemExit(f"the zip has {archive.stat().st_size / 1e6:.0f} MB, and may have {LARGEST / 1e6:.0f}")
        output.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(archive, output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("embeddable", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/handbook-windows.zip"))
    parser.add_argument("--with", dest="further", action="append", default=[], metavar="REQUIREMENT")
    arguments = parser.parse_args()
    build(arguments.embeddable, arguments.output, arguments.further)
    print(f"wrote {arguments.output}")
