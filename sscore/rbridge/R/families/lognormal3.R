families$lognormal3 <- shifted_family(families$lognormal)
