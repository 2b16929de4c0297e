"""A page's form as a browser without JavaScript would send it."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.sent, self.select = {}, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "select":
            self.select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self.select not in self.sent):
            self.sent[self.select] = [attrs["value"]]
        elif tag == "input" and "name" in attrs:
            tickable = attrs.get("type") in ("checkbox", "radio")
            if "checked" in attrs or not tickable:
                value = attrs.get("value", "on" if tickable else "")
                self.sent.setdefault(attrs["name"], []).append(value)


def fields(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.sent


def submit(client, response, changes):
    """Send the page's form back with these changes. A field set to [] is unticked."""
    return client.post(response.wsgi_request.get_full_path(), fields(response) | changes)
