"""Under the real content security policy: the `page` fixture fails on anything that it blocks."""

from playwright.sync_api import expect


def test_a_new_user_signs_in_makes_a_token_and_tries_the_api_reference(site, new_page):
    admin, page = new_page(), new_page()
    site.sign_in(admin, "administrator")
    admin.get_by_role("link", name="Add a user").click()
    admin.get_by_label("User name").fill("loan-system")
    admin.get_by_label("Analyst:").check()
    admin.get_by_role("button", name="Add the user").click()
    site.passwords["loan-system"] = admin.get_by_label("The new password").input_value()

    site.sign_in(page, "loan-system", go_home=False)
    page.goto(f"{site.url}/accounts/profile/")
    page.get_by_label("What the token is for").fill("Nightly upload")
    page.keyboard.press("Enter")
    token = page.get_by_label("Your new token").input_value()
    me = admin.request.get(f"{site.url}/api/v1/me/", headers={"Authorization": f"Token {token}"})
    assert me.json()["name"] == "loan-system"

    page.goto(f"{site.url}/api/v1/docs/#/scores/scoreFirm")
    page.get_by_role("button", name="Try it out").click()
    page.get_by_placeholder("slug").fill("altman-z")
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"very low"')
