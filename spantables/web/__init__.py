"""The local web page. It edits one study, and asks `api` for every answer."""
