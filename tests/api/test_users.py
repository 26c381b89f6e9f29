from creditrules.accounts.models import User


def test_an_administrator_manages_a_user(as_administrator):
    def opens(answer):
        return User.objects.get(username="robot").check_password(answer["password"])

    api = as_administrator
    assert opens(api.post("users/", {"name": "robot", "role": "analyst"}, 201))
    assert api.send("PATCH", "users/robot/", {"role": "auditor"})["role"] == "auditor"
    assert opens(api.post("users/robot/reset-password/"))
    api.post("users/robot/disable/", {"reason": "Retired"})
    assert api.rows("users/", is_active="false") == [api.get("users/robot/")]
    assert opens(api.post("users/robot/enable/"))
    api.refusal("POST", "users/administrator/disable/", status=409)


def test_a_token_can_revoke_itself_and_no_other_users(as_analyst, as_auditor):
    (own,) = as_analyst.rows("me/tokens/")
    assert as_analyst.token.startswith(own["prefix"])
    as_auditor.refusal("DELETE", f"me/tokens/{own['id']}/", status=404)
    as_analyst.send("DELETE", f"me/tokens/{own['id']}/", None, 204)
    as_analyst.get("me/", 401)
