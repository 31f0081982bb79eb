"""Users' own families: what a CDF needs around it before the engine can use it.

`family` is the common base. It checks the CDF (`ranges`, `checks`), keeps its tails accurate (`tails`),
solves its quantiles (`quantiles`) and finds starting points (`starts`). A `typed` family's `formula` is
differentiated (`density`), rewritten in log space (`algebra`) and run as a `program`. Python code
(`subclass`, `from_scipy`) is called as it stands.
"""
