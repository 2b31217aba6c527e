# Section 4.4 of the paper. The coefficients enter without tanh. docs/descriptors.md explains the language.
title: Multilevel latent AR(p)
design: {N: 100, T: 50, p: [1, 2, 3, 4]}
replicates: 100
chains: 4

parameters:
  nu: {prior: "normal(0, 5)", truth: 2.0, participants: {prior: "half_cauchy(0, 2)", truth: 0.5}}
  phi[l] for l in 1:p:
    prior: normal(0, 1)
    truth: 0.8 / 2^l   # 0.4, 0.2, 0.1, 0.05
    participants: {prior: "half_cauchy(0, 1)", truth: 0.05}
  log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
  log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}

indicators: [y1]
between:
  - y1 = nu
within:
  - y1  ~ normal(eta, exp(log_sigma))
  - eta ~ normal(sum(phi[l] * lag(eta, l) for l in 1:p), exp(log_psi))
initial:   # the first p occasions
  - eta ~ normal(0, 1)

redraw_until: sum(abs(phi[l]) for l in 1:p) < 0.95

start:   # white noise with unit scales
  means: 0
  sds: 0.1
  tau_phi: 0.05
  deviations: 0

samplers:
  nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
  nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.99, max_treedepth: "if(p >= 4, 15, 10)"}
  gibbs:       {warmup: 2000, draws: 100000, start: own}

quick:
  design: {N: 30, T: 50, p: [1, 2]}
  replicates: 3
  scale: 0.1
