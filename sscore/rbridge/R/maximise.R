# ---- Maximising a function ---------------------------------------------------------------------
# f takes a vector w that is free to be anything; unit says how large a big change of each entry is.

# The gradient of f and minus its Hessian, along the columns of steps.
differences <- function(f, w, steps) {
  centre <- f(w)
  up <- apply(steps, 2, function(step) f(w + step))
  down <- apply(steps, 2, function(step) f(w - step))
  information <- diag(2 * centre - up - down, length(w))
  for (i in seq_along(w)) for (j in seq_len(i - 1)) {
    both <- 2 * centre - f(w + steps[, i] + steps[, j]) - f(w - steps[, i] - steps[, j])
    information[i, j] <- information[j, i] <- (both - information[i, i] - information[j, j]) / 2
  }
  list(gradient = (up - down) / 2, information = information)
}

# Newton's step and the covariance at w. The fixed steps of optimHess fail on the narrow ridges of
# these likelihoods, so the steps are turned and stretched until f drops alike along each.
curvature <- function(f, w, unit) {
  noise <- 4 * .Machine$double.eps * max(abs(f(w)), 10)
  drop <- 10 * sqrt(noise)
  steps <- diag(1e-4 * unit, length(w))
  for (pass in 1:12) {
    information <- differences(f, w, steps)$information
    if (!all(is.finite(information))) {
      steps <- steps / 30
      next
    }
    axes <- eigen(information, symmetric = TRUE)
    steps <- steps %*% axes$vectors
    stretch <- pmin(sqrt(drop / pmax(abs(axes$values), noise)), 0.03 / apply(abs(steps / unit), 2, max))
    steps <- sweep(steps, 2, stretch, "*")
    if (all(abs(log(stretch)) < 0.5)) break
  }
  # Richardson's extrapolation removes the leading error of the differences.
  whole <- differences(f, w, steps)
  half <- differences(f, w, steps / 2)
  gradient <- (8 * half$gradient - whole$gradient) / 3
  information <- (16 * half$information - whole$information) / 3
  if (!all(is.finite(c(gradient, information)))) return(list(step = 0 * w, distance = Inf, peaked = FALSE))
  axes <- eigen(information, symmetric = TRUE)
  root <- sweep(axes$vectors, 2, sqrt(pmax(abs(axes$values), noise)), "/")
  pull <- crossprod(root, gradient)
  list(step = drop(steps %*% root %*% pull),
       distance = sqrt(sum(pull^2)),                 # to the maximum, in standard errors
       peaked = min(axes$values) > 1e4 * noise,      # or else f is flat in some direction
       covariance = tcrossprod(steps %*% root))
}

# Newton's method, for the last digits and for the long walk toward a boundary.
polish <- function(f, w, unit) {
  for (iteration in 1:60) {
    here <- curvature(f, w, unit)
    if (here$distance < 1e-7) break
    step <- here$step / max(1, abs(here$step / unit) / 2)
    if (here$peaked && here$distance < 1e-5) return(w + step)
    height <- f(w)
    share <- Find(function(share) f(w + share * step) > height, 2^-(0:12))
    if (is.null(share)) break
    w <- w + share * step
  }
  w
}

# optim from one start. A start where f is not finite is first moved to where it is.
climb <- function(f, w, unit) {
  if (length(w) == 1 || !is.finite(f(w))) {
    for (i in rep(seq_along(w), 2)) {
      tried <- w[i] + unit[i] * c(0, outer(c(-1, 1), 2^(-2:6)))
      w[i] <- tried[which.max(vapply(tried, function(one) f(replace(w, i, one)), 0))]
    }
  }
  if (!is.finite(f(w))) return(w)
  for (size in c(3, 1)) {
    search <- optim(0 * w, function(z) -f(w + size * unit * z), control = list(reltol = 1e-10, maxit = 1500))
    w <- w + size * unit * search$par
  }
  w
}
