import pytest

from creditrules.audit.models import Event
from creditrules.rulebases import services
from creditrules.rulebases.queries import live_version, shipped_update, upstream
from scoring import builtin
from tests.rulebases.pages import text
from tests.support.drafts import small_matrix

pytestmark = pytest.mark.django_db


def test_each_built_in_rule_base_becomes_version_1_with_its_pins_in_place():
    assert len(services.load_builtins()) == len(builtin.slugs())
    for slug, definition in builtin.definitions().items():
        version = live_version(slug)
        assert (version.number, version.sha256, version.author) == (1, definition.sha256, None)
        assert all(link.pinned for link in upstream.pin_statuses(definition))
        assert shipped_update(version.rule_base) is None


def test_a_later_start_leaves_what_users_changed(published_as):
    services.load_builtins()
    ours = published_as(builtin.definition("altman-z").replace(description="Ours"))
    events = Event.objects.count()
    assert services.load_builtins() == []
    assert (live_version("altman-z"), Event.objects.count()) == (ours, events)


def test_a_new_release_only_offers_its_edition_of_a_rule_base(monkeypatch):
    services.load_builtins()
    revised = builtin.definition("altman-z").replace(description="Revised")
    shipped = builtin.definitions() | {"altman-z": revised}
    monkeypatch.setattr(builtin, "definitions", lambda: shipped)
    assert services.load_builtins() == []
    assert shipped_update(live_version("altman-z").rule_base) == (revised, [])


def test_the_offer_keeps_the_banks_own_changes_and_ends_once_published(
    monkeypatch, published_as, as_author
):
    shipped = {"small": small_matrix()}
    monkeypatch.setattr(builtin, "definitions", lambda: shipped)
    services.load_builtins()
    published_as(small_matrix().replace(name="Ours", description="Ours"))
    assert shipped_update(live_version("small").rule_base) is None
    shipped["small"] = small_matrix().replace(description="Revised", source="Revised")
    offered = shipped_update(live_version("small").rule_base).definition
    assert (offered.name, offered.description, offered.source) == ("Ours", "Ours", "Revised")
    assert "own change is kept" in text(as_author.post("/rulebases/small/shipped/", follow=True))
    published_as(offered)
    assert shipped_update(live_version("small").rule_base) is None


def test_an_edition_never_pins_rules_that_were_not_published_here(monkeypatch):
    services.load_builtins()
    shipped = builtin.definitions()
    altman = shipped["altman-z"].replace(description="Revised")
    pins = [shipped["scorecard"].pins[0].replace(definition=altman)]
    shipped |= {"altman-z": altman, "scorecard": shipped["scorecard"].replace(pins=pins)}
    monkeypatch.setattr(builtin, "definitions", lambda: shipped)
    assert shipped_update(live_version("scorecard").rule_base) is None
    shipped["scorecard"] = shipped["scorecard"].replace(description="Revised")
    offered = shipped_update(live_version("scorecard").rule_base).definition
    assert [link.pinned for link in upstream.pin_statuses(offered)] == [live_version("altman-z")]


def test_the_offered_edition_opens_as_a_draft(monkeypatch, as_author):
    shipped = {"small": small_matrix()}
    monkeypatch.setattr(builtin, "definitions", lambda: shipped)
    services.load_builtins()
    assert as_author.post("/rulebases/small/shipped/").status_code == 409
    assert "New editions" not in text(as_author.get("/"))
    shipped["small"] = small_matrix().replace(description="Revised")
    assert "New editions" in text(as_author.get("/"))
    offer = text(as_author.get("/rulebases/small/"))
    assert "ships another edition" in offer
    assert "keeps the changes" not in offer
    assert "to “Revised”" in text(as_author.post("/rulebases/small/shipped/", follow=True))
    assert live_version("small").number == 1
