"""Saving, listing, opening, renaming, deleting, downloading and uploading."""

import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from coldroute.model.errors import InputError
from coldroute.storage import files, workspace
from coldroute.storage.workspace import transfer
from tests.model.by_hand import SCENARIO
from tests.model.test_files import FORMAT_1

RESULT = files.read_result(FORMAT_1 / "result.json")


def names(kind):
    return sorted(entry.name for entry in workspace.entries(kind))


def make_study(name):
    folder = workspace.study_folder(name)
    record = {"format": 1, "kind": "sweep", "summary": "Electric share, 3 points"}
    files.write_atomically(folder / "study.json", json.dumps(record).encode())
    files.write_atomically(folder / "results" / "01.json", files.to_json(RESULT))


def test_a_scenario_and_a_result_come_back_as_they_were(data_dir):
    workspace.save(SCENARIO, "Monday")
    workspace.save(RESULT, "Monday")
    assert workspace.load_scenario("Monday") == SCENARIO
    assert workspace.load_result("Monday") == RESULT
    (entry,) = workspace.entries("result")
    assert entry.path == data_dir / "results" / "Monday.json"
    assert entry.summary == "5 customers, 1 of them unserved, 2 trucks (1 electric), 1 plan"


def test_a_name_in_use_is_replaced_only_when_asked():
    workspace.save(SCENARIO, "Monday")
    other = SCENARIO.replace(name="Other")
    with pytest.raises(workspace.NameTakenError):
        workspace.save(other, " monday ")
    assert workspace.load_scenario("Monday") == SCENARIO
    workspace.save(other, "monday", replace=True)
    assert (names("scenario"), workspace.load_scenario("Monday")) == (["Monday"], other)


def test_of_sessions_that_save_under_one_name_at_once_only_one_succeeds():
    with ThreadPoolExecutor(8) as pool:
        saves = [pool.submit(workspace.save, SCENARIO.replace(name=n), "Day") for n in "abcdefgh"]
    (winner,) = (n for n, save in zip("abcdefgh", saves, strict=True) if not save.exception())
    assert workspace.load_scenario("Day").name == winner


@pytest.mark.parametrize(
    "name", ["24/12: 50% EV?", "../up", "..", ".hidden", "CON", "a\\b", "a%2Fb", "周一", "v1.json"]
)
def test_any_name_is_kept_as_typed_and_stays_in_the_folder(name, data_dir):
    entry = workspace.save(SCENARIO, name)
    assert entry.path.parent == data_dir / "scenarios"
    assert names("scenario") == [name]
    assert workspace.load_scenario(name) == SCENARIO


@pytest.mark.parametrize(("name", "told"), [("  ", "empty"), ("周" * 80, "too long")])
def test_a_name_that_cannot_be_kept_is_refused(name, told):
    with pytest.raises(InputError, match=told):
        workspace.save(SCENARIO, name)


def test_rename_never_replaces_and_delete_leaves_nothing(data_dir):
    workspace.save(SCENARIO, "a")
    workspace.save(SCENARIO, "b")
    with pytest.raises(workspace.NameTakenError):
        workspace.rename("scenario", "a", "B")
    workspace.rename("scenario", "a", "A")
    workspace.rename("scenario", "b", "c")
    assert names("scenario") == ["A", "c"]
    for name in "Ac":
        workspace.delete("scenario", name)
    assert list((data_dir / "scenarios").iterdir()) == []
    with pytest.raises(InputError, match="renamed or deleted"):
        workspace.load_scenario("c")


def test_files_copied_in_under_alike_names_are_told_apart(data_dir):
    for stem in ("a b", "a  b", "a%20b"):
        content = files.to_json(SCENARIO.replace(name=stem))
        files.write_atomically(data_dir / "scenarios" / f"{stem}.json", content)
    assert [workspace.load_scenario(name).name for name in names("scenario")] == names("scenario")
    assert len(set(names("scenario"))) == 3


@pytest.mark.parametrize(
    ("content", "told"), [(b'{"format": 1, "depots": [', "damaged"), (b'{"format": 3}', "Upgrade")]
)
def test_a_damaged_or_newer_file_is_explained_and_harms_nothing(content, told):
    workspace.save(SCENARIO, "good")
    workspace.save(SCENARIO, "bad").path.write_bytes(content)
    problems = {entry.name: entry.problem for entry in workspace.entries("scenario")}
    assert told in problems["bad"] and not problems["good"]
    with pytest.raises(InputError, match=told):
        workspace.load_scenario("bad")
    assert workspace.download("scenario", "bad") == content
    assert workspace.load_scenario("good") == SCENARIO


def test_a_damaged_note_is_written_again(data_dir):
    summary = workspace.save(SCENARIO, "a").summary
    (data_dir / "scenarios" / ".a.note").write_bytes(b"\xff[")
    assert workspace.entries("scenario")[0].summary == summary


def test_an_upload_of_a_download_is_the_same_and_replaces_nothing():
    entry = workspace.save(RESULT, "50/50")
    again = workspace.upload(workspace.download_name(entry), workspace.download("result", "50/50"))
    assert (again.kind, again.name) == ("result", "50/50 (2)")
    assert workspace.load_result(again.name) == RESULT


def test_a_study_is_listed_renamed_sent_on_and_deleted(data_dir):
    make_study("Winter")
    workspace.rename("study", "Winter", "Winter 1.5")
    (entry,) = workspace.entries("study")
    assert (entry.name, entry.summary) == ("Winter 1.5", "Electric share, 3 points")
    packed = workspace.download("study", entry.name)
    workspace.delete("study", entry.name)
    assert list((data_dir / "studies").iterdir()) == []
    again = workspace.upload(workspace.download_name(entry), packed)
    assert (again.name, workspace.study_kind(again.name)) == ("Winter 1.5", "sweep")
    assert files.read_result(again.path / "results" / "01.json") == RESULT


def archive(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as opened:
        for name, content in members.items():
            opened.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"id,lat,lon\n", "not UTF-8 JSON"),
        (b'{"format": 1}', "depots: is required"),
        (archive({"sheet.xml": ""}), "not a ColdRoute study"),
        (archive({"study.json": '{"format": 3}'}), "Upgrade"),
        (archive({"study.json": "{}"})[:-30], "damaged"),
        (archive({"study.json": " " * 2000}), "over the limit"),
    ],
    ids=range(6),
)
def test_a_bad_upload_leaves_nothing_behind(content, told, data_dir, monkeypatch):
    monkeypatch.setattr(transfer, "MOST_STUDY_BYTES", 1000)
    with pytest.raises(InputError, match=told):
        workspace.upload("upload.json", content)
    assert [path for path in data_dir.rglob("*") if path.is_file()] == []
