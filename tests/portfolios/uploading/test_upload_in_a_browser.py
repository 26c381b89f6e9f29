from playwright.sync_api import expect


def test_real_firms_are_uploaded_and_scored_by_two_rule_bases(site, page, shared):
    site.sign_in(page, "analyst", go_home=False)
    page.goto(f"{site.url}/uploads/new/")
    page.get_by_label("Files", exact=True).set_input_files(shared / "data/american.csv")
    expect(page.get_by_label("The new portfolio's name")).to_have_value("american")
    page.get_by_label("The new portfolio's name").fill("Listed firms, uploaded")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator(".figure-box").first).to_contain_text("54,363")

    page.get_by_label("total_operating_expenses").select_option(label="Operating costs")
    page.get_by_role("button", name="Apply corrections").click()
    expect(page.get_by_role("rowheader", name="total_operating_expenses")).to_contain_text(
        "corrected"
    )

    page.get_by_label("Altman Z", exact=True).check()
    page.get_by_label("Seven ratios").check()
    page.get_by_role("button", name="Store and score").click()
    expect(page.locator("table.results")).to_be_visible()
    expect(page.locator("#progress progress")).to_have_count(0)

    # The file's first row, by the formula in the methods.
    z = (1.2 * (115.613 - 22.438) + 1.4 * 14.003 + 3.3 * 11.527 + 74.012) / 156.748
    z += 0.6 * 361.5692 / 26.081
    firm = page.url.partition("?")[0] + "firm/?firm=C_6769&period=2005&rulebase="
    page.goto(firm + "altman-z")
    expect(page.locator("main")).to_contain_text(f"{z:.3f}")
    page.goto(firm + "seven-ratios")
    expect(page.locator("main")).to_contain_text(f"{74.012 / 22.438:.3f}")
