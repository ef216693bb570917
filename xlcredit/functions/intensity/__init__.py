"""Default intensities, and the swaps priced on them."""
