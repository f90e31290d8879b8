"""What-if sweeps and algorithm comparisons, over one executor interface."""
