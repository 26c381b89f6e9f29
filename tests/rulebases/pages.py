"""Reading a response as a person would."""

import html
import re


def source(response, status=200):
    assert response.status_code == status
    return response.content.decode()


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def text(response, status=200):
    return words(source(response, status))


def section(response, name):
    return re.search(rf'<section [^>]*id="{name}".*?</section>', source(response), re.S)[0]


def step(client, draft, name, revision=None, **typed):
    form = {"step": name, "revision": revision or draft.revision, **typed}
    return client.post(draft.get_absolute_url(), form)
