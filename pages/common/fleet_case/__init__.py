"""The parts of the Fleet case page."""
