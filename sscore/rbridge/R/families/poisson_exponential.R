# S(x) = (1 - exp(-shape exp(-rate x))) / (1 - exp(-shape))
families$poisson_exponential <- list(
  ranges = list(shape = positive, rate = positive), support = positive,
  log_density = function(x, p) {
    log(p$shape) + dexp(x, p$rate, log = TRUE) - p$shape * exp(-p$rate * x) - log1mexp(-p$shape)
  },
  log_prob = function(x, p, lower) {
    left <- p$shape * exp(-p$rate * x)
    (if (lower) log1mexp(p$shape * expm1(-p$rate * x)) - left else log1mexp(-left)) - log1mexp(-p$shape)
  },
  starts = function(x) {
    rate <- min(1.3 / spread(x), 600 / mean(x))
    list(c(shape = 0.7 * exp(rate * median(x)), rate = rate), c(shape = 0.5, rate = 1 / mean(x)),
         c(shape = 4, rate = 2 / mean(x)))
  }
)
