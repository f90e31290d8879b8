"""The argument for a plan or a what-if, as the deck and the report tell it."""
