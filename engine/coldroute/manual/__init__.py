"""Plans made by people: today's plan, and edits by hand."""
