# The Gompertz law: S(x) = exp(-shape (exp(rate x) - 1))
families$ogee <- list(
  ranges = list(shape = positive, rate = positive), support = positive,
  log_density = function(x, p) log(p$shape) + log(p$rate) + p$rate * x - p$shape * expm1(p$rate * x),
  log_prob = function(x, p, lower) from_log_survival(-p$shape * expm1(p$rate * x), lower),
  starts = function(x) {
    rates <- c(min(1.3 / spread(x), 600 / max(x)), 0.3 / max(x))
    lapply(rates, function(rate) c(shape = 1 / mean(expm1(rate * x)), rate = rate))
  }
)
