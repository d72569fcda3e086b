"""Correcting a laboratory's workbook on the import's preview, and importing its next one."""

import openpyxl
import pytest

from tests.browser.test_review import ACCOUNTS, sign_in
from tests.commands import cads

pytestmark = pytest.mark.exhaustive


def write_report(path, heat, strength):
    book = openpyxl.Workbook()
    book.active.append(["Heat", "HB"])
    book.active.append(["Trial", 150])
    sheet = book.create_sheet("Final")
    sheet.append(["Heat", "Wert 1", "HB"])
    sheet.append([heat, strength, 180])
    book.save(path)
    return path


def upload(page, path):
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("File").set_input_files(path)
    page.get_by_role("button", name="Preview").click()


def test_a_workbook_is_corrected_once(visit, site_folder, tmp_path):
    cads(site_folder, "shell", "-c", ACCOUNTS)
    page = sign_in(visit, "edith")

    upload(page, write_report(tmp_path / "january.xlsx", "H1", 70))
    page.get_by_label("Family", exact=True).select_option(label="Ductile iron")
    page.get_by_label("Grade", exact=True).fill("65-45-12")
    page.get_by_label("Source", exact=True).fill("Report 17")
    page.locator("[name=reading_sheet]").select_option("Final")
    page.get_by_role("button", name="Read it this way").click()
    page.get_by_label("Meaning of Wert 1").select_option(label="Tensile strength")
    page.get_by_label("Unit of Wert 1").select_option("ksi")
    page.get_by_role("button", name="Read it this way").click()
    page.get_by_text("70 ksi").wait_for()
    with page.expect_navigation():
        page.get_by_label("Source", exact=True).press("Enter")  # This must not save.
    page.get_by_role("button", name="Confirm the import").click()
    page.get_by_text("Imported january.xlsx: 1 created").wait_for()

    upload(page, write_report(tmp_path / "february.xlsx", "H2", 72))
    page.get_by_text("Read with remembered corrections").wait_for()
    page.get_by_role("button", name="Use the same").click()
    page.get_by_text("72 ksi").wait_for()
    page.get_by_role("button", name="Confirm the import").click()
    page.get_by_text("Imported february.xlsx: 1 created").wait_for()
