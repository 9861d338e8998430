"""Stage 3: a matrix R with RᵀR = C, the covariance of the weighted terms."""
