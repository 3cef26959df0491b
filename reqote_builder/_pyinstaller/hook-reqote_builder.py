"""What PyInstaller cannot tell from the imports."""

from importlib.resources import files

datas = [
    (str(file), "reqote_builder/market")
    for file in (files("reqote_builder") / "market").iterdir()
    if file.name.endswith(".toml")
]
hiddenimports = ["reqote_builder.testing"]
