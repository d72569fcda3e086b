from tests.factories import HUB_IRON


def test_datasets_ticked_on_several_pages_are_compared(visit):
    page = visit(f"/datasets/{HUB_IRON}/")
    page.get_by_label("Compare 65-45-12, as-cast").first.check()
    page.locator("#substitutes").get_by_label("Compare EN-GJS-450-10").check()
    page.get_by_role("link", name="Find", exact=True).click()
    page.fill("#q", "a35")
    page.locator("#suggestions").get_by_role("link", name="A356.0", exact=True).click()
    page.locator(".results .tick").first.check()

    page.locator(".tray").get_by_role("button", name="Compare").click()
    page.get_by_label("Remove 3").click()
    strength = page.locator("tr", has_text="Tensile strength")
    assert "−22 %" in strength.inner_text()  # 450 against 579 MPa
    assert "Unlike: minimum against measured" in strength.inner_text()

    page.get_by_label("Make 2 the baseline").click()
    shared = visit(page.url)
    assert "+29 %" in shared.locator("tr", has_text="Tensile strength").inner_text()
    with shared.expect_download() as download:
        shared.get_by_role("link", name="XLSX").click()
    assert download.value.suggested_filename == "cads-comparison.xlsx"


def test_one_page_s_ticks_are_compared_without_scripts(visit):
    page = visit("/?q=cf8m", java_script_enabled=False)
    for place in (0, 1):
        page.locator(".results .tick").nth(place).check()

    page.locator(".tray").get_by_role("button", name="Compare").click()

    assert page.locator("[data-compared]").count() == 2
