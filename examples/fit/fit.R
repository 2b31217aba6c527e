# From a data frame to a table of estimates. Run `dsembench clients` in your working folder first.
source("dsembench.R")

set.seed(1)
diary <- expand.grid(occasion = 1:50, person = sprintf("P%02d", 1:30))
diary$mood <- as.vector(replicate(30, rnorm(1, 50, 10) + arima.sim(list(ar = 0.4), 50, sd = 8)))

fit <- dsembench$fit("diary-ar", diary, id = "person", time = "occasion", columns = "mood")
print(fit$estimates[c("variable", "mean", "q2.5", "q97.5", "meaning")], digits = 3)
