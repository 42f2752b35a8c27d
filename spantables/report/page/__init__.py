"""A page is built once, as a list of parts, and rendered by `pdf`, `text` or `html`."""
