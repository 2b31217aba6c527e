# Section 4.2 of the paper. docs/descriptors.md explains the language.
title: Multilevel one-factor three-indicator AR(1)
design:
  - {N: 100, T: 50}
  - {N: 50, T: 100}
replicates: 100
chains: 4

parameters:
  nu[u] for u in 1:3:
    prior: normal(0, if(u == 1, 5, 1))
    truth: [2.0, 0.6, 0.8]
    participants: {shared: true, prior: "half_cauchy(0, 2)", truth: 0.5}
  lambda[2:3]: {prior: "half_normal(1, 2)", truth: [1.2, 0.9]}
  phi:       {prior: "normal(0, 1)", truth: 0.6, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
  log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_normal(0, 1)", truth: 0.1}}
  log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_normal(0, 1)", truth: 0.1}}

indicators: y[1:3]
between:
  - y[u] = nu[u] for u in 1:3
within:
  - y[1] ~ normal(eta, exp(log_sigma))
  - y[u] ~ normal(lambda[u] * eta, exp(log_sigma)) for u in 2:3
  - eta  ~ normal(tanh(phi) * lag(eta), exp(log_psi))
initial:
  - eta ~ normal(0, 1)

samplers:
  nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
  nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.95}
  gibbs:       {warmup: 2000, draws: 100000, start: own}

quick:
  design: {N: 30, T: 50}
  replicates: 5
  scale: 0.1
