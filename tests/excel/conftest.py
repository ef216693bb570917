import pytest

from tests.support.vba import Excel
from xlcredit.excel.addin import building
from xlcredit.excel.link import Link

ODD_FOLDER = 'C:\\Users\\山田 𠮷 "x" & Shell(1)\n\\Scripts'


@pytest.fixture(scope="session")
def odd_folder():
    return ODD_FOLDER


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / building.FILE_NAME
    path.write_bytes(building.build(Link(ODD_FOLDER + "\\pythonw.exe", "C:\\env", "0.37.8", "C:\\templates")))
    return path


@pytest.fixture
def excel(built):
    return Excel(built)
