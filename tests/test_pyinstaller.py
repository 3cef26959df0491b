import runpy
from importlib.metadata import distribution
from pathlib import Path

import reqote_builder as reqote


def test_the_hook_is_found_and_names_every_data_file():
    (entry,) = distribution("reqote-builder").entry_points.select(group="pyinstaller40")
    (folder,) = entry.load()()
    hook = runpy.run_path(str(Path(folder, "hook-reqote_builder.py")))
    package = Path(reqote.__file__).parent
    files = (path for path in package.rglob("*.*") if path.suffix not in (".py", ".pyc", ".typed"))
    expected = [(str(path), path.parent.relative_to(package.parent).as_posix()) for path in files]
    assert sorted(hook["datas"]) == sorted(expected)
