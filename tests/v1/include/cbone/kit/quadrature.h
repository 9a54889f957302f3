/* Gauss rules and Lagrange interpolation.
 *
 * A rule has n points x, rising, in [-1,1], and weights w, which may be NULL. Both are accurate to
 * rounding, and cost O(n^2). Nothing here allocates or fails, and any thread may call it.
 */
#ifndef CBONE_KIT_QUADRATURE_H
#define CBONE_KIT_QUADRATURE_H

/* Exact to degree 2n-1. */
void cbone_gauss_legendre(int n, double *x, double *w);
/* The same for the integral of (1-x)^alpha (1+x)^beta f(x), with alpha, beta > -1. */
void cbone_gauss_jacobi(int n, double alpha, double beta, double *x, double *w);
/* The last point is 1. Exact to degree 2n-2. */
void cbone_gauss_radau(int n, double *x, double *w);
/* The first point is -1 and the last 1, so n >= 2. Exact to degree 2n-3. */
void cbone_gauss_lobatto(int n, double *x, double *w);
/* Moves a rule from [-1,1] to [from,to]. A Jacobi rule keeps its weight function's values. */
void cbone_rule_move(int n, double from, double to, double *x, double *w);

/* L_j is the polynomial of degree n-1 that is 1 at node j and 0 at the other nodes. */

/* values[j] = L_j(x) */
void cbone_lagrange(int n, const double *nodes, double x, double *values);
/* slopes[j] = L_j'(x) */
void cbone_lagrange_slopes(int n, const double *nodes, double x, double *slopes);
/* d[i n + j] = L_j'(nodes[i]), with rows that sum to zero. */
void cbone_lagrange_differentiation(int n, const double *nodes, double *d);
/* Two rules that measure the highest terms of a function's interpolant, and so what n >= 3 nodes
 * fail to resolve. The first gives 0 up to degree n-2, the second up to degree n-3. The sizes of
 * each one's weights sum to 1. */
void cbone_lagrange_null_rules(int n, const double *nodes, double *first, double *second);

#endif
