families$normal <- list(
  ranges = list(mu = real, sigma = positive), support = real,
  log_density = function(x, p) dnorm(x, p$mu, p$sigma, log = TRUE),
  log_prob = function(x, p, lower) pnorm(x, p$mu, p$sigma, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(mu = mean(x), sigma = spread(x))),
  survreg = list(dist = "gaussian", intercept = "mu", shift = 0, spread = "sigma", power = 1)
)
