"""Files made from a result: report, deck, workbook, stops and routes."""
