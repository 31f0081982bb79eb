# ---- Run it ------------------------------------------------------------------------------------

# Compiling these functions takes longer than running them.
invisible(compiler::enableJIT(0))
model <- the_model()
answers <- analyse(model)

for (role in names(model$samples)) {
  sample <- model$samples[[role]]
  size <- if (is.null(sample$data)) "known" else {
    sprintf("%.0f units, %.0f failures", units_of(sample), sum(sample$data$failures))
  }
  cat(role, ": ", sample$label, " (", size, ")\n", sep = "")
}
cat("\n", sprintf("%s %17.10g  %s\n", format(paste(answers$kind, answers$of)), answers$value, answers$note), sep = "")
if (length(model$samples) == 2) {
  cat(sprintf("\nR = %.12g\n", answers$value[answers$kind == "reliability"]))
}
