plan:
  experiment: factor-ar1
  title: Multilevel one-factor three-indicator AR(1)
  descriptor: |
    # Section 4.2 of the paper. docs/descriptors.md explains the language.
    title: Multilevel one-factor three-indicator AR(1)
    design:
      - {N: 100, T: 50}
      - {N: 50, T: 100}
    replicates: 100
    chains: 4

    parameters:
      nu[u] for u in 1:3:
        prior: normal(0, if(u == 1, 5, 1))
        truth: [2.0, 0.6, 0.8]
        participants: {shared: true, prior: "half_cauchy(0, 2)", truth: 0.5}
      lambda[2:3]: {prior: "half_normal(1, 2)", truth: [1.2, 0.9]}
      phi:       {prior: "normal(0, 1)", truth: 0.6, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
      log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_normal(0, 1)", truth: 0.1}}
      log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_normal(0, 1)", truth: 0.1}}

    indicators: y[1:3]
    between:
      - y[u] = nu[u] for u in 1:3
    within:
      - y[1] ~ normal(eta, exp(log_sigma))
      - y[u] ~ normal(lambda[u] * eta, exp(log_sigma)) for u in 2:3
      - eta  ~ normal(tanh(phi) * lag(eta), exp(log_psi))
    initial:
      - eta ~ normal(0, 1)

    samplers:
      nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.95}
      gibbs:       {warmup: 2000, draws: 100000, start: own}

    quick:
      design: {N: 30, T: 50}
      replicates: 5
      scale: 0.1
  definitions:
    N=100,T=50: |
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: y2 ~ normal(lambda[2] * eta, exp(log_sigma_i))
      within: y3 ~ normal(lambda[3] * eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i[1] ~ normal(nu[1], tau_nu)
      participants: nu_i[2] ~ normal(nu[2], tau_nu)
      participants: nu_i[3] ~ normal(nu[3], tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 1)
      prior: nu[3] ~ normal(0, 1)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[3] ~ half_normal(1, 2)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      truth: nu[1] = 2
      truth: nu[2] = 0.6
      truth: nu[3] = 0.8
      truth: lambda[2] = 1.2
      truth: lambda[3] = 0.9
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=50,T=100: |
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: y2 ~ normal(lambda[2] * eta, exp(log_sigma_i))
      within: y3 ~ normal(lambda[3] * eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i[1] ~ normal(nu[1], tau_nu)
      participants: nu_i[2] ~ normal(nu[2], tau_nu)
      participants: nu_i[3] ~ normal(nu[3], tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 1)
      prior: nu[3] ~ normal(0, 1)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[3] ~ half_normal(1, 2)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      truth: nu[1] = 2
      truth: nu[2] = 0.6
      truth: nu[3] = 0.8
      truth: lambda[2] = 1.2
      truth: lambda[3] = 0.9
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
  seed: 20270103
  quick: false
  scale: 1.0
  commands: ['dsembench run factor-ar1 --seed 20270103 --replicates 18 --sampler nuts-kalman,nuts-joint,gibbs,nuts-innovations']
  cells:
  - experiment: factor-ar1
    condition:
      factors: {N: 100.0, T: 50.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: factor-ar1
    condition:
      factors: {N: 100.0, T: 50.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.95, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: factor-ar1
    condition:
      factors: {N: 100.0, T: 50.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: factor-ar1
    condition:
      factors: {N: 100.0, T: 50.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.95, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  - experiment: factor-ar1
    condition:
      factors: {N: 50.0, T: 100.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: factor-ar1
    condition:
      factors: {N: 50.0, T: 100.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.95, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: factor-ar1
    condition:
      factors: {N: 50.0, T: 100.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: factor-ar1
    condition:
      factors: {N: 50.0, T: 100.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.95, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 18
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  pilot: false
  files: []
superseded: []
