"""Reading a report back, with a parser that did not write it."""

from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self.text += data

    def values(self, attribute, tag=None):
        return [
            attrs[attribute]
            for name, attrs in self.tags
            if attribute in attrs and tag in (None, name)
        ]


def read(report):
    return Page(report.path.read_text(encoding="utf-8"))
