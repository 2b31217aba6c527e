experiment: ordinal
title: Latent AR(1) behind one item with K categories
commands: ['dsembench run ordinal --set N=24,T=50,K=6 --scale 0.5 --replicates 5 --seed 20261225']
seed: 20261225
quick: false
scale: 0.5
pilot: false
replaces: []
cells:
- factors: {N: 24.0, T: 50.0, K: 6.0}
  sampler: nuts-adaptive
  algorithm: nuts-adaptive
  settings: {warmup: 500.0, draws: 1000.0, adapt_delta: 0.8, max_treedepth: 10.0}
  own_start: false
  chains: 4
  replicates: 5
- factors: {N: 24.0, T: 50.0, K: 6.0}
  sampler: nuts-kalman
  algorithm: nuts-kalman
  settings: {warmup: 500.0, draws: 1000.0, adapt_delta: 0.8, max_treedepth: 10.0}
  own_start: false
  chains: 4
  replicates: 5
- factors: {N: 24.0, T: 50.0, K: 6.0}
  sampler: gibbs
  algorithm: gibbs
  settings: {warmup: 2000.0, draws: 50000.0, burnin: 0.0}
  own_start: false
  chains: 4
  replicates: 5
- factors: {N: 24.0, T: 50.0, K: 6.0}
  sampler: nuts-joint
  algorithm: nuts-joint
  settings: {warmup: 1000.0, draws: 5000.0, adapt_delta: 0.8, max_treedepth: 10.0}
  own_start: false
  chains: 4
  replicates: 5
definitions:
- factors: {N: 24.0, T: 50.0, K: 6.0}
  text: |
    between: y1 = nu_i
    within: y1 ~ normal(eta, 1)
    within: eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
    response: y1 has the categories 1, 2, 3, 4, 5, 6, divided at increasing threshold_y1[k] ~ normal(0, 5)
    initial: stationary
    participants: nu_i ~ normal(0, tau_nu)
    prior: phi ~ normal(0, 1)
    prior: log_psi ~ normal(0, 1)
    prior: tau_nu ~ half_cauchy(0, 1)
    truth: phi = 0.5493061443340548
    truth: log_psi = 0
    truth: tau_nu = 0.7071067811865476
    truth: threshold_y1[1] = -3
    truth: threshold_y1[2] = -1
    truth: threshold_y1[3] = 0
    truth: threshold_y1[4] = 1
    truth: threshold_y1[5] = 3
    redraw_until: spectral_radius < 1
descriptor: |
  # Tables 6 and 7 of Asparouhov, Hamaker and Muthén (2018): K=2 with T=300, and K=6 with T=100. See docs/ordinal.md.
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
