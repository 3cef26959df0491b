"""What PyInstaller cannot tell from the imports."""

from importlib.resources import files

datas = [(str(files("reqote_builder") / "market" / "products.toml"), "reqote_builder/market")]
hiddenimports = ["reqote_builder.testing"]
