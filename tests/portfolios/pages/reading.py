"""Reading a page as a person would: its text, tables, links and forms."""

import re
from html.parser import HTMLParser
from urllib.parse import urlencode

from django.urls import reverse

_VOID = {"input", "br", "img", "link", "meta", "hr"}
_BLOCKS = {"div", "p", "td", "th", "li", "dt", "dd", "br", "h1", "h2", "h3", "strong", "option"}


class Element:
    def __init__(self, tag, attributes=(), parent=None):
        self.tag, self.attributes, self.parent, self.children = tag, dict(attributes), parent, []

    def __getitem__(self, name):
        return self.attributes[name]

    def _raw(self):
        inside = "".join(c if isinstance(c, str) else c._raw() for c in self.children)
        return f" {inside} " if self.tag in _BLOCKS else inside

    @property
    def text(self):
        return re.sub(r"[ \n]+", " ", self._raw()).strip()

    def all(self, selector):
        """A tag, #id or .class."""
        inside, name = self._descendants([]), selector[1:]
        if selector.startswith("#"):
            return [each for each in inside if each.attributes.get("id") == name]
        if selector.startswith("."):
            return [each for each in inside if name in (each.attributes.get("class") or "").split()]
        return [each for each in inside if each.tag == selector]

    def _descendants(self, found):
        for child in self.children:
            if isinstance(child, Element):
                found.append(child)
                child._descendants(found)
        return found

    def one(self, selector):
        (found,) = self.all(selector)
        return found

    def link(self, text):
        return next(each["href"] for each in self.all("a") if each.text == text)

    @property
    def buttons(self):
        return [each.text for each in self.all("button")]

    @property
    def rows(self):
        """Of the first table: a dict for each row, by the columns' headings."""
        names = [cell.text for cell in _cells(self.all("thead")[0].one("tr"))]
        return [
            dict(zip(names, (cell.text for cell in _cells(row)), strict=False))
            for row in self.all("tbody")[0].all("tr")
        ]

    def column(self, name):
        return [row[name] for row in self.rows]


def _cells(row):
    return [child for child in row.children if isinstance(child, Element)]


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.root = self.open = Element("")

    def handle_starttag(self, tag, attributes):
        self.open.children.append(element := Element(tag, attributes, self.open))
        if tag not in _VOID:
            self.open = element

    def handle_endtag(self, tag):
        assert self.open.tag == tag, f"</{tag}> closes <{self.open.tag}>"
        self.open = self.open.parent

    def handle_data(self, data):
        self.open.children.append(data)


def read(response, status=200):
    """No page of ours has a <b>, so one that does has let a user's text become markup."""
    assert response.status_code == status
    parser = _Parser()
    parser.feed(response.content.decode())
    assert not parser.root.all("b")
    return next(iter(parser.root.all("main")), parser.root)


def address(name, *objects, **query):
    path = reverse(f"portfolios:{name}", args=[each.pk for each in objects])
    return f"{path}?{urlencode(query)}" if query else path


class Visitor:
    def __init__(self, client):
        self.client = client

    def open(self, url, status=200):
        return read(self.client.get(url.partition("#")[0]), status)

    def send(self, url, status=200, **fields):
        return read(self.client.post(url.partition("#")[0], fields, follow=True), status)
