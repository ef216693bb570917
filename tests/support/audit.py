"""The file format's own rules, by openxml-audit."""

from functools import cache

from openxml_audit import OpenXmlValidator

_validator = cache(OpenXmlValidator)


def assert_valid_file(data, path):
    path.write_bytes(data)
    findings = _validator().validate(path).errors
    assert not findings, [f"{x.part_uri} {x.description}" for x in findings[:5]]
