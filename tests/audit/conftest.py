import pytest

from dosebook.audit import audit_file


@pytest.fixture
def verdicts(write):
    def run(text, name="report.md"):
        return [row.verdict for row in audit_file(write(name, text)).formulas]

    return run
