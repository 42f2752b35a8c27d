"""The web page's server: whom it answers, and which files it touches."""

import os
import socket
import subprocess
import sys
from io import BytesIO
from urllib.parse import urlsplit

import httpx
import pytest
from PIL import Image

from spantables.errors import InputError
from spantables.web.guard import LARGEST_REQUEST
from spantables.web.server import _listening, serving
from tests.support import ROOT

STUDY = (ROOT / "configs/mf-50.toml").read_text(encoding="utf-8")
SECRET = 'format = 1\nname = "TOP SECRET"\n[grid]\ngamma_g = 1.5\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    (outer := tmp_path_factory.mktemp("outer") / "work").mkdir()
    (outer.parent / "secret.toml").write_text(SECRET)
    return outer


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder, 0) as found:
        yield found


@pytest.fixture(scope="module")
def client(address):
    with httpx.Client(base_url=address.replace("?token=", "") + "/", trust_env=False, timeout=60) as found:
        yield found


def edit(client, *edits, study=STUDY):
    edits = [{**edit, "sure": True} for edit in edits]
    return client.post("edit", json={"study": study, "edits": edits}).raise_for_status().json()


def upload(client, name, data):
    return client.post("upload", params={"name": name}, content=data).json()["file"]


def test_the_page_needs_its_token_and_sends_a_strict_policy(client, address):
    page = client.get(address)
    policy = page.headers["content-security-policy"]
    assert page.status_code == 200 and "default-src 'none'" in policy and "unsafe" not in policy
    root = address.partition("?")[0]
    for url in (root, address[:-1], f"{root}static/app.js", f"{root}é/edit"):
        assert client.get(url).status_code == client.post(url, json={}).status_code == 403


@pytest.mark.parametrize(
    "header", [{"host": "example.org"}, {"origin": "http://example.org"}, {"origin": "null"}]
)
def test_a_foreign_host_or_origin_is_refused(client, header):
    assert client.post("edit", json={}, headers=header).status_code == 403


def test_an_upload_is_limited_and_named_safely(client, folder):
    assert client.post("upload", content=bytes(LARGEST_REQUEST + 1)).status_code == 413
    assert client.post("upload", content=iter([b"x"])).status_code == 411
    assert upload(client, "../../up.toml", b"x").endswith("/up.toml")
    assert not list(folder.parent.rglob("up.toml"))


def test_no_file_outside_the_folder_is_read(client, folder):
    names = ["../secret.toml", "..\\secret.toml", str(folder.parent / "secret.toml"), "../absent.toml"]
    if os.name != "nt":
        (folder / "link.toml").symlink_to(folder.parent / "secret.toml")
        names.append("link.toml")
    for name in names:
        for study in (
            f"basis = '{name}'\n{STUDY}",
            STUDY.replace('use = "mf-50"', f"use = '{name}'"),
            STUDY.replace('use = "mf-50"', f"profile_dxf = '{name}'"),
            STUDY.replace("[catalogue]", f"[catalogue]\nlogo = '{name}'"),
        ):
            answer = edit(client, study=study)
            assert "outside the working folder" in answer["html"] and not answer["valid"]
            file = client.post("jobs/a/download", json={"study": study, "download": "pdf"}).json()
            assert "name" not in file and "TOP SECRET" not in answer["html"] + str(file)
        assert "TOP SECRET" not in str(
            edit(client, {"do": "open", "name": name}, {"do": "open", "file": name})
        )
    (folder / "inside.toml").write_text(SECRET)
    assert edit(client, study=f'basis = "inside.toml"\n{STUDY}')["valid"]


def test_saving_asks_before_it_replaces(client, folder):
    (folder / "mine.toml").write_text("# mine")
    for request in ({}, {"replace": "other.toml"}):
        answer = client.post("save", json={"study": STUDY, "name": "../mine", **request}).json()
        assert answer["exists"] == "mine.toml" and (folder / "mine.toml").read_text() == "# mine"
    client.post("save", json={"study": STUDY, "name": "mine", "replace": "mine.toml"})
    assert (folder / "mine.toml").read_text(encoding="utf-8") == STUDY
    assert "MF-50" in edit(client, {"do": "open", "name": "mine.toml"}, study='code = "x"')["title"]


def test_a_logo_takes_another_name_rather_than_replace_a_file(client, folder):
    (folder / "logo.png").write_bytes(b"mine")
    Image.new("RGB", (8, 8)).save(picture := BytesIO(), "PNG")
    for _ in range(2):
        answer = edit(client, {"do": "logo", "file": upload(client, "logo.png", picture.getvalue())})
        assert answer["valid"] and 'logo = "logo-2.png"' in answer["study"]
    assert (folder / "logo.png").read_bytes() == b"mine"


def test_a_download_leaves_nothing_in_the_folder(client, folder):
    before = sorted(folder.iterdir())
    state = client.post("jobs/b/download", json={"study": STUDY, "download": "csv"}).json()
    while state.get("running"):
        state = client.get("jobs/b").json()
    assert state["name"] == "csv.zip" and client.get("jobs/b/file").content.startswith(b"PK")
    assert sorted(folder.iterdir()) == before


def test_a_long_name_in_wide_characters_is_uploaded(client):
    assert upload(client, "試" * 95 + ".csv", b"x").endswith("試.csv")


def test_a_connection_that_closes_halfway_prints_nothing(client, address, caplog):
    url = urlsplit(address)
    for path in ("upload", "edit"):
        with socket.create_connection((url.hostname, url.port)) as connection:
            head = f"POST {client.base_url.path}{path} HTTP/1.1\r\nHost: {url.netloc}\r\n"
            connection.sendall(head.encode() + b"Content-Length: 99\r\n\r\n{")
    assert edit(client)["valid"] and not [record for record in caplog.records if record.exc_info]


def test_a_port_in_use_is_named(address, folder):
    with pytest.raises(InputError, match="is in use"), serving(folder, urlsplit(address).port):
        pass


def test_the_command_prints_its_address_first_and_stops_on_a_signal(tmp_path):
    command = [sys.executable, "-m", "spantables", "serve", tmp_path, "--no-browser", "--port", "0"]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            address = server.stdout.readline().strip()
            assert httpx.get(address, trust_env=False).status_code == 200
        finally:
            server.terminate()
        assert "Traceback" not in server.communicate(timeout=30)[1]
    assert urlsplit(address).hostname == "127.0.0.1"


def test_it_listens_on_this_computer_alone():
    with _listening(0) as listener:
        assert (listener.family, listener.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")
