experiment: factor
title: factor
commands: [dsembench run stationary.yaml factor.yaml --sampler gibbs --chains 1 --warmup 20 --draws 20 --replicates 1]
seed: 1
quick: false
scale: 1.0
pilot: false
replaces: []
cells:
- factors: {N: 4.0, T: 8.0, beeps: 2.5, night: 3.0}
  sampler: gibbs
  algorithm: gibbs
  settings: {warmup: 20.0, draws: 20.0, burnin: 0.0}
  own_start: false
  chains: 1
  replicates: 1
- factors: {N: 4.0, T: 8.0, beeps: 4.0, night: 3.0}
  sampler: gibbs
  algorithm: gibbs
  settings: {warmup: 20.0, draws: 20.0, burnin: 0.0}
  own_start: false
  chains: 1
  replicates: 1
definitions:
- factors: {N: 4.0, T: 8.0, beeps: 2.5, night: 3.0}
  text: |
    between: y1 = 0
    between: y2 = 0
    within: y1 ~ normal(phi[1] * lag(y1), 3)
    within: y2 ~ normal(phi[2] * lag(y2), 1)
    initial: y1 ~ normal(0, 2)
    prior: phi[1] ~ normal(0, 0.5)
    prior: phi[2] ~ normal(0, 0.5)
    truth: phi[1] = 0.4
    truth: phi[2] = 0.4
    missingness: occasions = 0.1 + (0.3 * lag(skipped))
- factors: {N: 4.0, T: 8.0, beeps: 4.0, night: 3.0}
  text: |
    between: y1 = 0
    between: y2 = 0
    within: y1 ~ normal(phi[1] * lag(y1), 3)
    within: y2 ~ normal(phi[2] * lag(y2), 1)
    initial: y1 ~ normal(0, 2)
    prior: phi[1] ~ normal(0, 0.5)
    prior: phi[2] ~ normal(0, 0.5)
    truth: phi[1] = 0.25
    truth: phi[2] = 0.25
    missingness: occasions = 0.1 + (0.3 * lag(skipped))
descriptor: |
  {design: {N: 4, T: 8, beeps: [2.5, 4], night: 3},
   parameters: {"phi[1:2]": {prior: "normal(0, 0.5)", truth: 1 / beeps}},
   within: ["y1 ~ normal(phi[1] * lag(y1), night)", "y2 ~ normal(phi[2] * lag(y2), 1)"],
   initial: ["y1 ~ normal(0, 2)"],
   missingness: {occasions: 0.1 + 0.3 * lag(skipped)}}
