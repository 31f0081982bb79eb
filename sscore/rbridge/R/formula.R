# ---- A family from a formula -------------------------------------------------------------------
# R differentiates the distribution function itself, with D().

is_call_to <- function(e, name, count) is.call(e) && identical(e[[1]], as.name(name)) && length(e) == count + 1

without_brackets <- function(e) {
  if (is_call_to(e, "(", 1)) return(without_brackets(e[[2]]))
  if (is.call(e)) e[-1] <- lapply(as.list(e)[-1], without_brackets)
  e
}

# An expression for 1 - e that keeps its digits where e is near 1, for the usual forms.
complement <- function(e) {
  if (is_call_to(e, "-", 2) && identical(e[[2]], 1)) return(e[[3]])
  if (is_call_to(e, "-", 1) && is_call_to(e[[2]], "expm1", 1)) return(call("exp", e[[2]][[2]]))
  if (is_call_to(e, "exp", 1)) return(bquote(-expm1(.(e[[2]]))))
  if (is_call_to(e, "pnorm", 1)) return(bquote(pnorm(-.(e[[2]]))))
  if (is_call_to(e, "^", 2)) return(bquote(-expm1(.(e[[3]]) * .(logarithm(e[[2]])))))
  if (is_call_to(e, "/", 2) && is_call_to(e[[3]], "+", 2)) {
    same <- vapply(2:3, function(i) identical(e[[3]][[i]], e[[2]]), NA)
    if (any(same)) return(call("/", e[[3]][[if (same[1]) 3 else 2]], e[[3]]))
  }
  call("-", 1, e)
}

# An expression for log(abs(e)), likewise.
logarithm <- function(e) {
  if (is_call_to(e, "+", 2) && identical(e[[2]], 1)) return(call("log1p", e[[3]]))
  bquote(log_either(.(e), .(complement(e))))
}

log_either <- function(value, rest) ifelse(abs(rest) < 0.5, log1p(-rest), log(abs(value)))

# The same expression, with expm1 wherever it applies.
careful <- function(e) {
  if (is_call_to(e, "-", 2) && identical(e[[2]], 1) && is_call_to(e[[3]], "exp", 1)) {
    return(bquote(-expm1(.(careful(e[[3]][[2]])))))
  }
  if (is_call_to(e, "-", 2) && identical(e[[3]], 1) && is_call_to(e[[2]], "exp", 1)) {
    return(call("expm1", careful(e[[2]][[2]])))
  }
  if (is.call(e)) e[-1] <- lapply(as.list(e)[-1], careful)
  e
}

# cdf is an expression in x and p1, p2, ..., which stand for the parameters in the order of ranges.
formula_family <- function(cdf, ranges, support) {
  cdf <- without_brackets(cdf)
  at <- function(e) {
    e <- careful(e)
    function(x, p) eval(e, c(list(x = x), setNames(p[names(ranges)], sprintf("p%d", seq_along(ranges)))))
  }
  lower_tail <- at(cdf)
  upper_tail <- at(complement(cdf))
  density <- at(without_brackets(D(cdf, "x")))
  log_density <- function(x, p) log(density(x, p)) + 0 * x
  list(
    ranges = ranges, support = support, log_density = log_density,
    log_prob = function(x, p, lower) log(pmax(if (lower) lower_tail(x, p) else upper_tail(x, p), 0)),
    starts = function(x) guessed_starts(ranges, log_density, x)
  )
}
