"""What every algorithm runs on: arrays, threads and a budget."""
