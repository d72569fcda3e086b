def test_from_a_part_to_a_process_an_alloy_a_mold_and_a_thermal_card(visit):
    page = visit("/processes/")
    page.select_option("#family", "ductile-iron")
    page.fill("#weight", "40 lb")
    page.get_by_role("button", name="Rank processes").click()
    page.wait_for_url("**weight=40*")
    green_sand = page.locator("#process-green-sand")
    assert "Typical" in green_sand.locator("header").inner_text()
    assert "Unsuitable" in page.locator("#process-die-casting header").inner_text()

    green_sand.get_by_role("link", name="Find alloys").click()
    assert page.is_checked("#process-green-sand")
    assert page.is_checked("[name=include_unstated]")
    page.get_by_role("link", name="65-45-12, as-cast").first.click()
    page.get_by_role("link", name="Find a mold material").click()
    assert "liquidus" in page.locator(".notice.caution").first.inner_text()

    page.get_by_role("link", name="Dry silica sand").click()
    page.select_option("#export [name=format]", "calculix")
    page.wait_for_selector("#export a[href*='/export/calculix/']")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download .inp").click()

    card = download.value.path().read_text()
    assert "*CONDUCTIVITY" in card
    assert "0.733, 24" in card  # The source's 0.733 W/(m·K) at 24 °C is 0.733 mW/(mm·K).
