# A template for any number K of columns, each on any scale: dsembench fit diary-var diary.csv --columns mood,stress
# The priors are left out, so they suit the data. The design and the true values are for simulation only.
title: VAR(1) with each person's own means, lagged effects and variability
design: {N: 80, T: 70, K: [2, 3]}

parameters:   # each is a population mean; `participants` adds a deviation with the SD tau_<name>
  mu[1:K]: {truth: 50, participants: {truth: 10}}
  phi[r, c] for r in 1:K, c in 1:K:   # the effect of column c on column r at the next occasion
    truth: if(r == c, 0.3, 0.2 / K)
    participants: {truth: "if(r == c, 0.15, 0.05)"}
  log_psi[1:K]: {truth: 2.5}
  delta: {fixed: 0, participants: {truth: 0.3}}   # how much more a person varies on all columns

between:
  - y[u] = mu[u] for u in 1:K
within:
  - y[r] ~ normal(sum(phi[r, c] * lag(y[c]) for c in 1:K), exp(log_psi[r] + delta)) for r in 1:K
correlations:
  - {participants: mu, truth: 0.3}
  - {within: y, truth: 0.3}

redraw_until: spectral_radius < 1
samplers: {nuts-adaptive: {}}
