import os
import stat
from contextlib import nullcontext
from types import SimpleNamespace

from reqote_builder.files.folders import files_below


def test_what_systems_leave_in_a_folder_is_skipped(tmp_path):
    files = ["Thumbs.db", "THUMBS.DB", "ehthumbs.db", "Desktop.ini", ".DS_Store", "~$status.xlsx"]
    folders = ["$RECYCLE.BIN", "System Volume Information", "__MACOSX", "@eaDir", "#recycle"]
    ours = ["#1.txt", "@home", "thumbs.db.txt"]
    for name in [*files, *ours, *(f"{folder}/a" for folder in folders)]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert [path.name for path in files_below(tmp_path)] == ours


def test_what_windows_marks_as_hidden_is_skipped(tmp_path, monkeypatch):
    def entry(name, attributes):
        status = SimpleNamespace(st_mode=stat.S_IFREG, st_file_attributes=attributes)
        return SimpleNamespace(name=name, stat=lambda: status)

    entries = [entry("a", stat.FILE_ATTRIBUTE_HIDDEN), entry("b", stat.FILE_ATTRIBUTE_ARCHIVE)]
    monkeypatch.setattr(os, "scandir", lambda _: nullcontext(entries))
    assert list(files_below(tmp_path)) == [tmp_path / "b"]
