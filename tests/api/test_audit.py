import json


def test_a_program_follows_the_log_and_verifies_it(stricter, publish, as_auditor):
    head = as_auditor.get("audit/verification/")["head"]
    publish(stricter)
    later = as_auditor.rows("audit/events/", after_id=head["id"], sort="id")
    assert [event["action"] for event in later] == ["draft.submitted", "version.published"]
    assert later[0]["previous_hash"] == head["hash"]
    assert as_auditor.get(f"audit/events/{later[1]['id']}/")["reason"] == "Annual review"
    assert as_auditor.get("audit/verification/", head=head["hash"])["is_intact"]
    assert not as_auditor.get("audit/verification/", head="0" * 64)["is_intact"]
    lines = (
        as_auditor.get("audit/export/", format="jsonl", actor="reviewer").getvalue().splitlines()
    )
    assert [json.loads(line)["hash"] for line in lines] == [later[1]["hash"]]
