# The paper's application (Section 5): the model of affect.yaml on the columns of Rowland and Wenzel's (2020) file,
# which is not part of this project. docs/fitting.md says where to get it. The true values are for simulation only.
title: Positive and negative affect in the data of Rowland and Wenzel (2020)
design: {N: 125, T: 240, missing: 0.28}
replicates: 10
chains: 4

data:   # occasion 6 x (day - 1) + beep, so a night is one ordinary step; items from 0-100 to 0-10
  id: id
  day: day
  beep: beep
  beeps: 6
  night: 1
  columns: {y1: happy, y2: excited, y3: relaxed, y4: satisfied, y5: angry, y6: anxious, y7: depressed, y8: sad}
  divide: 10

parameters:
  nu[1:8]:
    prior: normal(0, 5)
    truth: [6.0, 4.5, 5.5, 5.8, 1.5, 1.8, 1.6, 1.7]
    participants: {prior: "half_cauchy(0, 2)", truth: [0.6, 0.6, 0.6, 0.6, 0.5, 0.5, 0.5, 0.5]}
  lambda[2:4]: {prior: "half_normal(1, 2)", truth: [0.9, 0.8, 1.1]}
  lambda[6:8]: {prior: "half_normal(1, 2)", truth: [0.8, 1.2, 1.1]}
  phi[1:2, 1:2]:
    prior: normal(0, 1)
    truth: [[0.55, -0.1], [0.05, 0.7]]
    participants: {prior: "half_cauchy(0, 1)", truth: [[0.15, 0.08], [0.08, 0.15]]}
  log_psi[1:2]:
    prior: normal(0, 1)
    truth: [0, -0.3]
    participants: {prior: "half_normal(0, 1)", truth: [0.2, 0.25]}
  rho: {prior: "normal(0, 1)", truth: -0.55, participants: {prior: "half_normal(0, 1)", truth: 0.2}}
  gamma[1:8]: {prior: "normal(0, 1)", truth: [0, 0.3, 0.2, 0.1, 0.1, 0, -0.2, -0.1]}
  delta: {fixed: 0, participants: {prior: "half_normal(0, 1)", truth: 0.2}}

indicators: y[1:8]
between:
  - y[u] = nu[u] for u in 1:8
within:
  - y[1] ~ normal(eta[1], exp(gamma[1] + delta))
  - y[u] ~ normal(lambda[u] * eta[1], exp(gamma[u] + delta)) for u in 2:4
  - y[5] ~ normal(eta[2], exp(gamma[5] + delta))
  - y[u] ~ normal(lambda[u] * eta[2], exp(gamma[u] + delta)) for u in 6:8
  - eta[r] ~ normal(sum(tanh(phi[r, c]) * lag(eta[c]) for c in 1:2), exp(log_psi[r])) for r in 1:2
initial:
  - eta[1:2] ~ normal(0, 1)
correlations:
  - {within: [eta1, eta2], value: tanh(rho)}

start:   # intercepts from the participants' means, residual scales from the spread around those
  means: normal(0, 0.1)
  lambda: normal(1, 0.1)
  sds: uniform(0.05, 0.15)
  deviations: normal(0, 0.1)
  nu[u] for u in 1:8: data_mean(y[u])
  tau_nu[u] for u in 1:8: max(data_sd_between(y[u]), 0.1)
  z_nu[u] for u in 1:8: data_z(y[u]) * min(data_sd_between(y[u]) / 0.1, 1)
  gamma[u] for u in 1:8: log(data_sd_within(y[u]) / sqrt(2))

samplers:
  nuts-kalman: {warmup: 1000, draws: 2000, adapt_delta: 0.8}
  nuts-joint:  {warmup: 1000, draws: 2000, adapt_delta: 0.99}
  gibbs:       {warmup: 2000, burnin: 5000, draws: 44000}

quick:
  design: {N: 20, T: 30}
  replicates: 2
  scale: 0.1
