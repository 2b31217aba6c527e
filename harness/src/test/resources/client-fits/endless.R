# A fit that goes on until it is interrupted.
source("dsembench.R")
diary <- data.frame(id = rep(1:50, each = 50), time = 1:50, y1 = rnorm(2500))
fit <- dsembench$fit("model.yaml", diary, sampler = "gibbs", chains = 1, warmup = 10, draws = 1e6)
cat("Returned draws:", nrow(fit$draws) > 0, "\n")
