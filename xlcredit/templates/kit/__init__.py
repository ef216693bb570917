"""The drawing kit of the templates: pages, style, charts and checks."""
