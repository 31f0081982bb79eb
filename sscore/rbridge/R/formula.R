# ---- A family from a formula -------------------------------------------------------------------
# R differentiates the distribution function itself, with D(). Evaluated as typed, a formula loses
# its tails to rounding, and optim then climbs the rounding errors. So each number is held as its
# sign and the logarithm of its size, in which 1 + 1e-30 and exp(-5000) are both exact.

wide <- function(value) list(sign = sign(value), log = log(abs(value)))
plain <- function(a) a$sign * exp(a$log)
negated <- function(a) list(sign = -a$sign, log = a$log)

# Logarithms beyond this would cancel to nothing but rounding error, so they overflow instead.
bounded <- function(log) ifelse(abs(log) > 1e8, log * Inf, log)

wide_sum <- function(a, b) {
  first <- a$log >= b$log
  gap <- -abs(a$log - b$log)
  gap[is.nan(gap) & a$log == b$log] <- -Inf
  list(sign = first * a$sign + (1 - first) * b$sign,
       log = pmax(a$log, b$log) + ifelse(rep_len(a$sign == b$sign, length(gap)), log1p(exp(gap)), log1mexp(gap)))
}

# exp(a) - 1 and log(1 + a) are a itself where that is tiny.
unless_tiny <- function(a, value) list(sign = a$sign, log = ifelse(a$log < -40, a$log, value$log))

wide_operations <- list(
  "(" = identity,
  "+" = function(a, b) if (missing(b)) a else wide_sum(a, b),
  "-" = function(a, b) if (missing(b)) negated(a) else wide_sum(a, negated(b)),
  "*" = function(a, b) list(sign = a$sign * b$sign, log = a$log + b$log),
  "/" = function(a, b) list(sign = a$sign * b$sign, log = a$log - b$log),
  "^" = function(a, b) {
    power <- plain(b)
    list(sign = a$sign^signif(power, 14), log = bounded(a$log * power))
  },
  sqrt = function(a) list(sign = sqrt(a$sign), log = a$log / 2),
  exp = function(a) list(sign = 1 + 0 * a$sign, log = bounded(plain(a))),
  log = function(a) wide(a$log + log(a$sign)),
  expm1 = function(a) unless_tiny(a, wide_sum(wide_operations$exp(a), wide(-1))),
  log1p = function(a) unless_tiny(a, wide_operations$log(wide_sum(wide(1), a))),
  pnorm = function(a) list(sign = 1 + 0 * a$sign, log = pnorm(plain(a), log.p = TRUE)),
  dnorm = function(a) list(sign = 1 + 0 * a$sign, log = dnorm(plain(a), log = TRUE))
)

is_call_to <- function(e, name) is.call(e) && identical(e[[1]], as.name(name))

# The expression e, rewritten to work on such numbers.
widened <- function(e) {
  if (is.numeric(e)) return(wide(e))
  if (is.name(e)) return(e)
  if (is_call_to(e, "-") && length(e) == 3 && identical(e[[2]], 1) && is_call_to(e[[3]], "exp")) {
    return(widened(bquote(-expm1(.(e[[3]][[2]])))))
  }
  operation <- wide_operations[[as.character(e[[1]])]]
  if (is.null(operation)) {
    ordinary <- match.fun(e[[1]])
    operation <- function(a) wide(ordinary(plain(a)))
  }
  as.call(c(operation, lapply(as.list(e)[-1], widened)))
}

# cdf is an expression in x and p1, p2, ..., which stand for the parameters in the order of ranges.
formula_family <- function(cdf, ranges, support) {
  symbols <- c("x", sprintf("p%d", seq_along(ranges)))
  log_of <- function(e) {
    e <- widened(e)
    function(x, p) {
      value <- eval(e, setNames(lapply(c(list(x), p[names(ranges)]), wide), symbols))
      rep_len(value$log + log(value$sign > 0), length(x))
    }
  }
  is_complement <- is_call_to(cdf, "-") && length(cdf) == 3 && identical(cdf[[2]], 1)
  log_cdf <- log_of(cdf)
  log_survival <- log_of(if (is_complement) cdf[[3]] else call("-", 1, cdf))
  log_density <- log_of(D(cdf, "x"))
  list(
    ranges = ranges, support = support, log_density = log_density,
    log_prob = function(x, p, lower) if (lower) log_cdf(x, p) else log_survival(x, p),
    starts = function(x) guessed_starts(ranges, log_density, x)
  )
}
