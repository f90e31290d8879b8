"""Planning each day under many fleets, round by round, in a folder."""
