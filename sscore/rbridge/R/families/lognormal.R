families$lognormal <- list(
  ranges = list(mu = real, sigma = positive), support = positive,
  log_density = function(x, p) dlnorm(x, p$mu, p$sigma, log = TRUE),
  log_prob = function(x, p, lower) plnorm(x, p$mu, p$sigma, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(mu = mean(log(x)), sigma = spread(log(x)))),
  survreg = list(dist = "lognormal", intercept = "mu", shift = 0, spread = "sigma", power = 1)
)
