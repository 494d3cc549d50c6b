# Run by build_app.py, which first writes the icon into build/app.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

ROOT = Path(SPECPATH).parent
STAGE = ROOT / "build" / "app"
sys.path[:0] = str(ROOT), SPECPATH
from notices import notices

from foodweb_gui.version import __version__

NAME = "Food Web Studio"
ICON = str(STAGE / {"win32": "app.ico", "darwin": "app.icns"}.get(sys.platform, "app.png"))
# Dask needs the same Python on every machine, which only an installed package can promise.
UNUSED = ["dask", "distributed", "matplotlib", "pandas", "numba", "tkinter", "pytest", "_pytest", "pygments", "mypy", "PIL", "lxml", "yaml", "psutil", "setuptools", "pkg_resources"]
UNDER_THE_GPL = ["readline", "_gdbm", "_dbm"]

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "foodweb_gui/resources"), (str(ROOT / "docs"), "foodweb_gui/resources/docs")],
    hiddenimports=collect_submodules("foodweb_gui"),
    excludes=UNUSED + UNDER_THE_GPL,
)
(NOTICES := STAGE / "THIRD-PARTY-NOTICES.txt").write_text(notices(source for _, source, _ in analysis.binaries), "utf-8")
analysis.datas.append((NOTICES.name, str(NOTICES), "DATA"))
version = None
if sys.platform == "win32":
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    words = {"ProductName": NAME, "FileDescription": NAME, "ProductVersion": __version__, "FileVersion": __version__}
    version = info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [
        info.StringFileInfo([info.StringTable("040904B0", [info.StringStruct(*one) for one in words.items()])]),
        info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])]),
    ])
scripts = PYZ(analysis.pure), analysis.scripts
programs = [EXE(*scripts, exclude_binaries=True, name="foodweb", icon=ICON, version=version, console=sys.platform != "darwin")]
if sys.platform == "win32":
    # On Windows a program either has a console or has none, so there are two.
    programs.append(EXE(*scripts, exclude_binaries=True, name=NAME, icon=ICON, version=version, console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="foodweb")
if sys.platform == "darwin":
    KIND = "org.foodwebstudio.project"
    BUNDLE(
        folder, name=f"{NAME}.app", icon=ICON, version=__version__, bundle_identifier="org.foodwebstudio.app",
        info_plist={
            "CFBundleDocumentTypes": [{"CFBundleTypeName": "Food web", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [KIND]}],
            "UTExportedTypeDeclarations": [{
                "UTTypeIdentifier": KIND, "UTTypeConformsTo": ["public.json"],
                "UTTypeTagSpecification": {"public.filename-extension": ["foodweb"]},
            }],
        },
    )
