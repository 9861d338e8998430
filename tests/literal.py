"""The paper's algorithm, step by step on the full n × p matrix, with nothing from the package."""

import numpy as np
import pandas as pd


def encode(frame):
    """Give A (labelled), M and each term's group, for complete data."""
    blocks, metric, groups = [], [], []
    for group, (name, column) in enumerate(frame.items()):
        if pd.api.types.is_numeric_dtype(column):
            blocks.append(((column - column.mean()) / column.std(ddof=0)).to_frame())
            metric.append(1.0)
        else:
            indicator = pd.get_dummies(column, prefix=name, prefix_sep="=", dtype=float)
            blocks.append(indicator - indicator.mean())
            metric.extend(1 / indicator.mean())
        groups += [group] * blocks[-1].shape[1]
    return pd.concat(blocks, axis=1), np.array(metric), np.array(groups)


def polar(G):
    U, _, Vt = np.linalg.svd(G, full_matrices=False)
    return U @ Vt


def soft_threshold(T, groups, gamma):
    for group in np.unique(groups):
        for j in range(T.shape[1]):
            norm = np.linalg.norm(T[groups == group, j])
            T[groups == group, j] *= 1 - gamma[j] / norm if norm > gamma[j] else 0
    return T


def block(A, groups, m, sparsity, tol=1e-4):
    U, sigma, _ = np.linalg.svd(A, full_matrices=False)
    gamma_max = max(np.linalg.norm(A[:, groups == group], 2) for group in np.unique(groups))
    gamma = sparsity * gamma_max * sigma[:m] / sigma[0]
    mu = 1 / np.arange(1, m + 1)
    X, F = U[:, :m], []
    while len(F) < 2 or (F[-1] - F[-2]) / F[-2] >= tol:
        T = soft_threshold(A.T @ X, groups, gamma)
        alive = T.any(axis=0)
        if not alive.any():
            return T
        F.append(np.sum(mu**2 * T**2))
        X = np.zeros_like(X)
        X[:, alive] = polar(2 * A @ (T * mu**2)[:, alive])
    T = soft_threshold(A.T @ X, groups, gamma)
    return T / np.where(T.any(axis=0), np.linalg.norm(T, axis=0), 1)


def deflation(A, groups, m, sparsity):
    loadings = []
    for _ in range(m):
        z = block(A, groups, 1, sparsity)
        A = A - A @ z @ z.T
        loadings.append(z)
    return np.hstack(loadings)


def sparse_pcamix(frame, m, sparsity, algorithm=block):
    """Give the loadings Z and the scores Y."""
    A, M, groups = encode(frame)
    weighted = A.to_numpy() * np.sqrt(M / len(A))
    Z = algorithm(weighted, groups, m, sparsity) / np.sqrt(M)[:, None]
    return pd.DataFrame(Z, index=A.columns), A.to_numpy() * M @ Z
