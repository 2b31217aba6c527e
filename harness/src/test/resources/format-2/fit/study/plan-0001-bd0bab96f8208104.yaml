experiment: one
title: one
commands: [dsembench fit one.yaml data.csv --threads 1 --chains 2 --sampler gibbs --draws 20 --warmup 20 --states --out fit]
seed: 1
quick: false
scale: 1.0
pilot: false
replaces: []
cells:
- factors: {N: 4.0, T: 10.0}
  sampler: gibbs
  algorithm: gibbs
  settings: {warmup: 20.0, draws: 20.0, burnin: 0.0}
  own_start: false
  chains: 2
  replicates: 1
definitions:
- factors: {N: 4.0, T: 10.0}
  text: |
    a fit to data with the checksum 34eaa7a3439b211a
    covariate: stress (within)
    between: y1 = mu_i
    within: y1 ~ normal(b * stress + phi * lag(y1), 1)
    participants: mu_i ~ normal(mu, tau_mu)
    prior: mu ~ normal(0, 5)
    prior: phi ~ normal(0, 0.5)
    prior: b ~ normal(0, 1)
    prior: tau_mu ~ half_normal(0, 1)
    derived: long_run = b / (1 - phi)
    truth: mu = 2
    truth: phi = 0.4
    truth: b = 0.5
    truth: tau_mu = 1
    truth: long_run = 0.8333333333333334
    simulate: stress = normal(0, 1)
descriptor: |
  design: {N: [4], T: [10]}
  parameters:
    mu:    {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_normal(0, 1)", truth: 1}}
    phi:   {prior: "normal(0, 0.5)", truth: 0.4}
    b:     {prior: "normal(0, 1)", truth: 0.5}
  covariates:
    stress: {level: within, simulate: "normal(0, 1)"}
  between: [y1 = mu]
  within:
    - y1 ~ normal(phi * lag(y1) + b * stress, 1)
  derived:
    long_run: b / (1 - phi)
  samplers:
    gibbs: {warmup: 50, draws: 100}
