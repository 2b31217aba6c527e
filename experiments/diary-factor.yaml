# A template for any number K of items that measure one state, each on any scale:
#   dsembench fit diary-factor diary.csv --columns happy,relaxed,satisfied
# The state eta has the units and the direction of the first item, so put a good item first.
# The SDs are the same for everyone, so a person who never varies on an item does no harm.
# The priors are left out, so they suit the data. The design and the true values are for simulation only.
title: AR(1) of one factor, with each person's own means and autoregression
design: {N: 80, T: 70, K: [3, 4]}

parameters:   # each is a population mean; `participants` adds a deviation with the SD tau_<name>
  mu[1:K]:        {truth: 50, participants: {truth: 10}}
  lambda[2:K]:    {truth: 0.9}
  phi:            {truth: 0.5, participants: {truth: 0.2}}   # the autoregression is tanh(phi)
  log_psi:        {truth: 2.3}
  log_sigma[1:K]: {truth: 2.0}

between:
  - y[u] = mu[u] for u in 1:K
within:
  - y[1] ~ normal(eta, exp(log_sigma[1]))
  - y[u] ~ normal(lambda[u] * eta, exp(log_sigma[u])) for u in 2:K
  - eta  ~ normal(tanh(phi) * lag(eta), exp(log_psi))
correlations:
  - {participants: mu, truth: 0.5}

samplers: {nuts-adaptive: {}}
