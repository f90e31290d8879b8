"""Plans for refrigerated fleets that trade off cost, customer satisfaction and CO2."""
