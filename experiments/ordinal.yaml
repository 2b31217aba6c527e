# Tables 6 and 7 of Asparouhov, Hamaker and Muthén (2018): K=2 with T=300, and K=6 with T=100. See results/ordinal/README.md.
title: Latent AR(1) behind one item with K categories
design: {N: 100, T: [100, 300], K: [2, 6]}
replicates: 100
chains: 4

parameters:
  nu:      {fixed: 0, participants: {prior: "half_cauchy(0, 1)", truth: sqrt(0.5)}}   # the thresholds give the location
  phi:     {prior: "normal(0, 1)", truth: 0.5 * log(3)}                               # tanh(phi) = 0.5
  log_psi: {prior: "normal(0, 1)", truth: 0}

indicators: [y1]
between:
  - y1 = nu
within:
  - y1  ~ normal(eta, 1)
  - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
initial: stationary
responses:
  y1:
    type: ordinal
    categories: K
    thresholds:
      prior: normal(0, 5)
      truth: (k - K / 2) * (abs(k - K / 2) + 1) / 2   # 0 for K=2, and -3, -1, 0, 1, 3 for K=6

samplers:
  nuts-adaptive: {warmup: 500, draws: 2000}
  nuts-kalman:   {warmup: 500, draws: 2000}
  gibbs:         {warmup: 2000, draws: 100000}
  nuts-joint:    {warmup: 1000, draws: 10000, adapt_delta: 0.8}

quick:
  design: {N: 24, T: 50, K: 6}
  replicates: 2
  scale: 0.5
