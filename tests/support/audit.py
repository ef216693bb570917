"""The file format's own rules, by openxml-audit."""

from openxml_audit import OpenXmlValidator


def assert_valid_file(data, path):
    path.write_bytes(data)
    findings = OpenXmlValidator().validate(path).errors
    assert not findings, [f"{x.part_uri} {x.description}" for x in findings[:5]]
