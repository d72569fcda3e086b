def wait_for_plots(page):
    """Playwright's own wait_for_function needs eval, which the pages' policy forbids."""
    widths = page.locator(".plot img").evaluate_all(
        "images => Promise.all(images.map(image => image.decode().then(() => image.naturalWidth)))"
    )
    assert widths
    assert all(widths)
