"""From a file's grids to one plain table: which tab, which headings, which rows."""
