import pytest

from tests.support.vba import Excel, accept_what_the_interpreter_lacks
from xlcredit.excel.addin import building

ODD_FOLDER = 'C:\\Users\\山田 𠮷 "x" & Shell(1)\n\\Scripts'


@pytest.fixture(scope="session")
def odd_folder():
    return ODD_FOLDER


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / building.FILE_NAME
    path.write_bytes(building.build())
    return path


@pytest.fixture
def excel(built, monkeypatch):
    excel = Excel(built)
    accept_what_the_interpreter_lacks(monkeypatch, excel.app)
    return excel
