# F(x) = (1 - exp(-rate x))^shape
families$generalized_exponential <- list(
  ranges = list(shape = positive, rate = positive), support = positive,
  log_density = function(x, p) {
    log(p$shape) + (p$shape - 1) * pexp(x, p$rate, log.p = TRUE) + dexp(x, p$rate, log = TRUE)
  },
  log_prob = function(x, p, lower) from_log_cdf(p$shape * pexp(x, p$rate, log.p = TRUE), lower),
  starts = function(x) {
    rate <- min(1.3 / spread(x), 600 / median(x))
    list(c(shape = log(0.5) / pexp(median(x), rate, log.p = TRUE), rate = rate), c(shape = 1, rate = 1 / mean(x)))
  }
)
