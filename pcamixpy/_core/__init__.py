"""The mathematics: from the sums of the terms to their covariance, and from that to a model."""
