import pytest

from analysis.errors import AnalysisError
from analysis.validity.__main__ import main
from analysis.validity.page import with_tables


def test_a_folder_without_the_cohorts_leaves_the_page_alone(tmp_path):
    page = tmp_path / "validity.md"
    page.write_text("As it was")
    with pytest.raises(SystemExit, match="holds no cohort"):
        main([str(tmp_path), "--page", str(page)])
    assert page.read_text() == "As it was"


def test_a_missing_page_is_named(tmp_path):
    with pytest.raises(SystemExit, match=r"no .*lost\.md.*--page"):
        main([str(tmp_path), "--page", str(tmp_path / "lost.md")])


def test_a_table_whose_end_is_lost_does_not_swallow_the_text_after_it():
    page = "<!-- table: one -->\nText\n<!-- table: two -->\n<!-- end -->"
    with pytest.raises(AnalysisError, match="table: one"):
        with_tables(page, {"one": "| 1 |"})
