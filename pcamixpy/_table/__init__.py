"""From a frame's cells to its codebook, and from that to the variables of an analysis."""
