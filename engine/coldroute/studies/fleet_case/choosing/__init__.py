"""From the plans found to the front of fleets, under any prices."""
