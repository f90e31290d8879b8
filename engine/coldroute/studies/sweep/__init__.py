"""What-if sweeps over one or two factors."""
