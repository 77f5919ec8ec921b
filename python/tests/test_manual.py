"""The examples in the docstrings and the manual run."""

import doctest
from pathlib import Path

import pytest

import pidlin

PACKAGE = Path(__file__).parent.parent


@pytest.mark.parametrize("module", [pidlin, pidlin._functions])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize("page", [PACKAGE / "README.md", PACKAGE.parent / "docs" / "python.md"])
def test_pages(page):
    text = page.read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed
