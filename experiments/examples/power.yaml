# How many people and occasions does it take to find a small lagged effect of y1 on y2? docs/studies.md explains.
title: Power for a cross-lagged effect
design: {N: [30, 60, 120], T: [20, 40], effect: [0, 0.08]}
replicates: 100
power_for: cross

parameters:
  mu[1:2]:    {prior: "normal(0, 5)", truth: 0, participants: {prior: "half_normal(0, 2)", truth: 1}}
  ar[1:2]:    {prior: "normal(0, 1)", truth: 0.3, participants: {prior: "half_normal(0, 0.5)", truth: 0.1}}
  cross:      {prior: "normal(0, 1)", truth: effect, participants: {prior: "half_normal(0, 0.5)", truth: 0.1}}
  sigma[1:2]: {prior: "half_normal(0, 2)", truth: 1}

between:
  - y[u] = mu[u] for u in 1:2
within:
  - y1 ~ normal(ar[1] * lag(y1), sigma[1])
  - y2 ~ normal(ar[2] * lag(y2) + cross * lag(y1), sigma[2])

samplers:
  nuts-adaptive: {warmup: 300}

quick:
  design: {N: [30, 60, 120], T: 20, effect: 0.08}
  replicates: 10
