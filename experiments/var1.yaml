# Section 4.3 of the paper. Each of three latent variables j has K indicators, of which the first is the marker.
# docs/descriptors.md explains the language.
title: Multilevel trivariate VAR(1)
design: {N: 50, T: 100, K: [1, 2, 3]}
replicates: 100
chains: 4

parameters:   # the paper's true values end at K = 3; cycle() starts over from there
  nu[(j - 1) * K + k] for j in 1:3, k in 1:K:
    prior: normal(0, if(k == 1, 5, 1))
    truth: cycle(k, 2.0, 0.6, 0.8)
    participants: {prior: "half_cauchy(0, 2)", truth: 0.5}
  lambda[(j - 1) * K + k] for j in 1:3, k in 2:K:
    prior: half_normal(1, 2)
    truth: cycle((j - 1) * (K - 1) + k - 1, 1.2, 0.9, 1.1, 0.8, 1.3, 0.85)
  phi[1:3, 1:3]:
    prior: normal(0, 1)
    truth:
      - [0.30, 0.10, 0.05]
      - [0.10, 0.30, 0.10]
      - [0.05, 0.10, 0.30]
    participants: {prior: "half_cauchy(0, 1)", truth: 0.05}
  log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_normal(0, 1)", truth: 0.1}}
  log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_normal(0, 1)", truth: 0.1}}

indicators: y[1:3 * K]
between:
  - y[u] = nu[u] for u in 1:3 * K
within:
  - y[(j - 1) * K + 1] ~ normal(eta[j], exp(log_sigma)) for j in 1:3
  - y[(j - 1) * K + k] ~ normal(lambda[(j - 1) * K + k] * eta[j], exp(log_sigma)) for j in 1:3, k in 2:K
  - eta[r] ~ normal(sum(tanh(phi[r, c]) * lag(eta[c]) for c in 1:3), exp(log_psi)) for r in 1:3
initial:
  - eta[1:3] ~ normal(0, 1)

redraw_until: spectral_radius <= 0.95

start:   # white noise with unit scales
  means: 0
  lambda: 1
  sds: 0.1
  tau_phi: 0.05
  deviations: 0

samplers:
  nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
  nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: "if(K == 1, 0.99, 0.95)"}
  gibbs:       {warmup: 2000, draws: 100000, start: own}

quick:
  design: {N: 20, T: 40, K: [2, 3]}
  replicates: 3
  scale: 0.05
