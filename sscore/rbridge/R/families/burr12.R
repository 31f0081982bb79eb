# S(x) = (1 + (x/scale)^c)^(-k)
families$burr12 <- list(
  ranges = list(c = positive, k = positive, scale = positive), support = positive,
  log_density = function(x, p) {
    z <- p$c * log(x / p$scale)
    log(p$c) + log(p$k) - log(x) + plogis(z, log.p = TRUE) - p$k * log1pexp(z)
  },
  log_prob = function(x, p, lower) from_log_survival(-p$k * log1pexp(p$c * log(x / p$scale)), lower),
  starts = function(x) {
    lapply(c(1, 10, 0.3, 0.05), function(k) {
      power <- (1.2 + 0.5 / sqrt(k)) / spread(log(x))
      c(c = power, k = k, scale = median(x) / expm1(0.5 / k)^(1 / power) + (k < 1) * min(x) / 2)
    })
  },
  # As c grows and k shrinks, the law becomes a Pareto law that starts at the first failure.
  degenerate = list(
    hazard = "k",
    reached = function(data, p) p$k < 1e-3 && p$scale < min(data$value[data$failures > 0]),
    limit = function(data) {
      first <- min(data$value[data$failures > 0])
      index <- sum(data$failures) / sum((data$failures + data$withdrawals) * pmax(log(data$value / first), 0))
      c(c = index * 1e10, k = 1e-10, scale = first * exp(-22 / (index * 1e10)))
    }
  )
)
