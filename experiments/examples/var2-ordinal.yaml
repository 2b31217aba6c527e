# var2.yaml for two items from 1 to 5. The equations hold for their latent responses, whose units are fixed by a mean
# of zero and an innovation SD of one. tanh keeps the latent response of a person at the floor from exploding downwards:
# see docs/descriptors.md. The design and the true values are for simulation only.
title: Two-level VAR(1) of two items from 1 to 5
design: {N: 80, T: 60, missing: 0.15}

parameters:
  nu[1:2]: {fixed: 0, participants: {prior: "half_normal(0, 2)", truth: 1}}
  phi[1:2, 1:2]:   # phi[r, c] is the effect of variable c on the next value of variable r
    prior: normal(0, 1)
    truth: [[0.3, 0.2], [0.1, 0.3]]
    participants: {prior: "half_normal(0, 0.5)", truth: 0.1}
  rho: {prior: "normal(0, 1)", truth: 0.7}

indicators: y[1:2]
between:
  - y[u] = nu[u] for u in 1:2
within:
  - y[r] ~ normal(sum(tanh(phi[r, c]) * lag(y[c]) for c in 1:2), 1) for r in 1:2
initial:   # a series starts somewhat wider than its innovations, as a stationary one would
  - y[1:2] ~ normal(0, 1.1)
correlations:
  - {within: [y1, y2], value: tanh(rho)}
  - {initial: [y1, y2], value: tanh(rho)}
responses:
  y[1:2]: {type: ordinal, categories: 5, thresholds: {prior: "normal(0, 3)", truth: [1, 2, 3, 3.75]}}

redraw_until: spectral_radius < 0.95

samplers:
  nuts-adaptive: {}
