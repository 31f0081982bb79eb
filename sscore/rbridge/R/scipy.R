# ---- SciPy's distributions, from R's own -------------------------------------------------------
# Each is the law of z = (x - loc) / scale, with SciPy's names for the shapes in p.

# One of R's laws, with the arguments that shapes(p) gives it.
stock_law <- function(name, shapes = function(p) list()) list(
  log_density = function(z, p) do.call(paste0("d", name), c(list(z), shapes(p), log = TRUE)),
  log_prob = function(z, p, lower) do.call(paste0("p", name), c(list(z), shapes(p), lower.tail = lower, log.p = TRUE))
)

# The law of z when the monotone expression inner, in z and the shapes, has the law base.
transformed_law <- function(base, inner, rising = TRUE) {
  slope <- D(inner, "z")
  at <- function(e, z, p) eval(e, c(list(z = z), p))
  list(
    log_density = function(z, p) base$log_density(at(inner, z, p), p) + log(abs(at(slope, z, p))),
    log_prob = function(z, p, lower) base$log_prob(at(inner, z, p), p, lower == rising)
  )
}

scipy_laws <- list()
scipy_laws$beta <- stock_law("beta", function(p) list(p$a, p$b))
scipy_laws$cauchy <- stock_law("cauchy")
scipy_laws$chi2 <- stock_law("chisq", function(p) list(p$df))
scipy_laws$expon <- stock_law("exp")
scipy_laws$f <- stock_law("f", function(p) list(p$dfn, p$dfd))
scipy_laws$gamma <- stock_law("gamma", function(p) list(p$a))
scipy_laws$logistic <- stock_law("logis")
scipy_laws$lognorm <- stock_law("lnorm", function(p) list(0, p$s))
scipy_laws$norm <- stock_law("norm")
scipy_laws$t <- stock_law("t", function(p) list(p$df))
scipy_laws$uniform <- stock_law("unif")
scipy_laws$weibull_min <- stock_law("weibull", function(p) list(p$c))
scipy_laws$chi <- transformed_law(scipy_laws$chi2, quote(z^2))
scipy_laws$fatiguelife <- transformed_law(scipy_laws$norm, quote((sqrt(z) - 1 / sqrt(z)) / c))
scipy_laws$fisk <- transformed_law(scipy_laws$logistic, quote(c * log(z)))
scipy_laws$gompertz <- transformed_law(scipy_laws$expon, quote(c * expm1(z)))
scipy_laws$gumbel_l <- transformed_law(scipy_laws$expon, quote(exp(z)))
scipy_laws$gumbel_r <- transformed_law(scipy_laws$expon, quote(exp(-z)), rising = FALSE)
scipy_laws$halfnorm <- transformed_law(stock_law("chisq", function(p) list(1)), quote(z^2))
scipy_laws$invgamma <- transformed_law(scipy_laws$gamma, quote(1 / z), rising = FALSE)
scipy_laws$invweibull <- transformed_law(scipy_laws$weibull_min, quote(1 / z), rising = FALSE)
scipy_laws$lomax <- transformed_law(scipy_laws$expon, quote(c * log1p(z)))
scipy_laws$maxwell <- transformed_law(stock_law("chisq", function(p) list(3)), quote(z^2))
scipy_laws$pareto <- transformed_law(scipy_laws$expon, quote(b * log(z)))
scipy_laws$rayleigh <- transformed_law(scipy_laws$expon, quote(z^2 / 2))

# known holds the values that are not parameters of the family.
scipy_family <- function(law, ranges, support, known = list()) {
  completed <- function(p) modifyList(list(loc = 0, scale = 1), c(known, p))
  log_density <- function(x, p) {
    p <- completed(p)
    law$log_density((x - p$loc) / p$scale, p) - log(p$scale)
  }
  log_prob <- function(x, p, lower) {
    p <- completed(p)
    law$log_prob((x - p$loc) / p$scale, p, lower)
  }
  list(ranges = ranges, support = support, log_density = log_density, log_prob = log_prob,
       starts = function(x) guessed_starts(ranges, log_density, x))
}
