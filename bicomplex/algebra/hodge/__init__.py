"""Hodge theory: inner products of signals, the Laplacian as a matrix, and its spectrum, in that order.

References
----------
.. [1] L.-H. Lim, "Hodge Laplacians on graphs", SIAM Review 62 (2020), 685–715. doi:10.1137/18M1223101
"""
