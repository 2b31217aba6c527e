# Section 4.5 of the paper. Three items measure eta1, with intercepts and loadings that vary between participants and
# between timepoints. The fourth item is eta2 itself. docs/descriptors.md explains the language.
title: Cross-classified VAR(1) with time-varying loadings
design: {N: 100, T: 150}
replicates: 100
chains: 4

parameters:   # `timepoints` adds a deviation with the SD tau_time_<name>
  nu[1:3]:
    prior: normal(0, 5)
    truth: [3.0, 3.2, 2.8]
    participants: {prior: "half_normal(0, 1)", truth: 0.5}
    timepoints:   {prior: "half_normal(0, 1)", truth: 0.4}
  nu[4]: {prior: "normal(0, 5)", truth: 2.5, participants: {prior: "half_normal(0, 1)", truth: 0.5}}
  lambda[1:3]:
    prior: half_normal(1, 2)
    truth: [1.0, 0.9, 1.1]
    participants: {prior: "half_normal(0, 1)", truth: 0.2}
    timepoints:   {prior: "half_normal(0, 1)", truth: 0.2}
  phi[1:2, 1:2]:
    prior: normal(0, 1)
    truth:
      - [0.973, 0.100]
      - [0.100, 0.549]
    participants: {prior: "half_normal(0, 1)", truth: 0.05}
  log_sigma: {prior: "normal(0, 1)", truth: 0.405, participants: {prior: "half_normal(0, 1)", truth: 0.2}}
  log_psi:   {prior: "normal(0, 1)", truth: -1.609, participants: {prior: "half_normal(0, 1)", truth: 0.2}}

indicators: y[1:4]
between:
  - y[u] = nu[u] for u in 1:4
within:
  - y[u] ~ normal(lambda[u] * eta1, exp(log_sigma)) for u in 1:3
  - y4 = eta2
  - eta1 ~ normal(tanh(phi[1, 1]) * lag(eta1) + tanh(phi[1, 2]) * lag(eta2), 1)
  - eta2 ~ normal(tanh(phi[2, 1]) * lag(eta1) + tanh(phi[2, 2]) * lag(eta2), exp(log_psi))
initial:
  - eta1 ~ normal(0, 1)
  - eta2 ~ normal(0, exp(log_psi))

start:   # near white noise, drawn afresh for each chain
  means: normal(0, 0.1)
  lambda: normal(1, 0.1)
  sds: uniform(0.05, 0.15)
  deviations: normal(0, 0.1)

samplers:
  nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
  nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.95}
  gibbs:       {warmup: 2000, burnin: 20000, draws: 100000, start: own}

quick:
  design: {N: 20, T: 30}
  replicates: 3
  scale: 0.1
