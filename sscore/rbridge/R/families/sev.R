families$sev <- list(
  ranges = list(loc = real, scale = positive), support = real,
  log_density = function(x, p) {
    z <- (x - p$loc) / p$scale
    z - exp(z) - log(p$scale)
  },
  log_prob = function(x, p, lower) from_log_survival(-exp((x - p$loc) / p$scale), lower),
  starts = function(x) list(c(loc = mean(x) + 0.45 * spread(x), scale = 0.78 * spread(x))),
  survreg = list(dist = "extreme", intercept = "loc", shift = 0, spread = "scale", power = 1)
)
