"""A workbook's cells, in a saved file or open in Excel, behind the one `Book` that a refresh sees."""
