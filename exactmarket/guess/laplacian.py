"""Newton's linear system: the Laplacian of a weighted bipartite graph, plus a diagonal."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import cg, splu

from exactmarket.guess.logs import Floats
from exactmarket.kernels.watch import checkpoint

_LARGEST_DENSE = 2000


def solve_laplacian(
    weights: sparse.csr_array, buyer_extra: Floats, good_extra: Floats, load: Floats
) -> Floats | None:
    """The goods' part of the solution for a `load` on the goods; None if not positive definite.

    `weights` has a row per buyer. The larger side is eliminated first.
    """
    if weights.shape[0] >= weights.shape[1]:
        return _solve_for_columns(weights, buyer_extra, good_extra, load)
    pivots = weights.sum(axis=0) + good_extra
    transposed = weights.T.tocsr()
    buyers = _solve_for_columns(transposed, good_extra, buyer_extra, weights @ (load / pivots))
    return None if buyers is None else (load + transposed @ buyers) / pivots


def _solve_for_columns(
    weights: sparse.csr_array, row_extra: Floats, column_extra: Floats, load: Floats
) -> Floats | None:
    rows, size = weights.shape
    pivots = weights.sum(axis=1) + row_extra
    # The diagonal is put together from its parts, as a subtraction would cancel its digits.
    extra = column_extra + weights.T @ (row_extra / pivots)
    degrees = np.diff(weights.indptr)
    linking = np.flatnonzero(degrees > 1)
    halves = sparse.csr_array(sparse.diags_array(pivots[linking] ** -0.5) @ weights[linking])
    near_forest = weights.nnz < 1.2 * (rows + size)
    if size <= 150 or (size <= _LARGEST_DENSE and not near_forest):
        return _by_cholesky(_gram(halves), extra, load)
    return _by_sparse_solver(halves, extra, load, near_forest)


def _gram(halves: sparse.csr_array) -> Floats:
    rows, size = halves.shape
    if np.square(np.diff(halves.indptr), dtype=float).sum() < rows * size * size / 200:
        return np.asarray((halves.T @ halves).toarray())
    gram = np.zeros((size, size))
    for start in range(0, rows, 2000):
        checkpoint()
        block = halves[start : start + 2000].toarray()
        gram += block.T @ block
    return gram


def _by_cholesky(links: Floats, extra: Floats, load: Floats) -> Floats | None:
    np.fill_diagonal(links, 0)
    diagonal = links.sum(axis=1) * (1 + 1e-14) + extra
    if not diagonal.min() > 0:
        return None
    scale = diagonal**-0.5
    links *= -scale
    links *= scale[:, None]
    np.fill_diagonal(links, 1)
    try:
        factor = linalg.cho_factor(links.T, overwrite_a=True, check_finite=False)
    except linalg.LinAlgError:
        return None
    return np.asarray(scale * linalg.cho_solve(factor, scale * load, check_finite=False))


def _by_sparse_solver(
    halves: sparse.csr_array, extra: Floats, load: Floats, direct: bool
) -> Floats | None:
    links = halves.T @ halves
    links = links - sparse.diags_array(links.diagonal())
    diagonal = links.sum(axis=1) * (1 + 1e-14) + extra
    if not diagonal.min() > 0:
        return None
    scale = diagonal**-0.5
    scaling = sparse.diags_array(scale)
    matrix = sparse.eye_array(len(load)) - scaling @ links @ scaling
    if not direct:
        solution, _ = cg(matrix, scale * load, rtol=1e-8, maxiter=1000, callback=_tick)
        return scale * solution if solution @ (scale * load) >= 0 else None
    try:
        factor = splu(sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
    except RuntimeError:
        return None
    return scale * factor.solve(scale * load) if factor.U.diagonal().min() > 0 else None


def _tick(_: object) -> None:
    checkpoint()
