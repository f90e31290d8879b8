"""The compiled home of a route's rules: a file for each, as in `evaluation.rules`.

A rule's file writes its figures into the problem's tables (`describe`), follows them along a route
that is being priced, sums them up on a route's gaps, and says whether a customer fits a gap. The
last may admit too much, since pricing has the final word, but must never refuse what can be driven.
"""
