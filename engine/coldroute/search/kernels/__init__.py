"""The compiled parts of the search. `tasks.perform` is the one way in from Python."""
