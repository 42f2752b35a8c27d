"""The report of a published table beside ours."""
