"""What the page shows of a study. Each view gives its template what `api` answers."""
