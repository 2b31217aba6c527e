experiment: files
title: files
commands: [dsembench run files.yaml --data files --sampler gibbs --chains 1 --warmup 20 --draws 20 --replicates 1]
seed: 1
quick: false
scale: 1.0
pilot: false
replaces: []
cells:
- factors: {N: 3.0, T: 18.0}
  sampler: gibbs
  algorithm: gibbs
  settings: {warmup: 20.0, draws: 20.0, burnin: 0.0}
  own_start: false
  chains: 1
  replicates: 1
definitions:
- factors: {N: 3.0, T: 18.0}
  text: |
    covariate: x (within)
    covariate: z (within)
    between: y1 = mu_i + trend * t
    within: y1 ~ normal(b * x + c * lag(z) + phi * lag(y1), 1)
    participants: mu_i ~ normal(mu, tau_mu)
    prior: mu ~ normal(0, 5)
    prior: phi ~ normal(0, 1)
    prior: b ~ normal(0, 1)
    prior: c ~ normal(0, 1)
    prior: trend ~ normal(0, 1)
    prior: tau_mu ~ half_normal(0, 1)
files:
- {checksum: 9f2cb4ec141c4f4d, path: /tmp/diaries/files/diary.csv}
descriptor: |
  # Real diaries, whose people enrol on different days.
  data: {day: day, beep: beep, fill: 0}
  covariates:
    x: &known {level: within}   # a rating
    z: *known
  parameters:
    mu: {prior: "normal(0, 5)", participants: {prior: "half_normal(0, 1)"}}
    phi, b, c, trend: {prior: "normal(0, 1)"}
  between: [y1 = mu + trend * t]
  within:
    - y1 ~ normal(phi * lag(y1) + b * x + c * lag(z), 1)
