"""A matrix R with RᵀR = C, the covariance of the weighted terms."""
