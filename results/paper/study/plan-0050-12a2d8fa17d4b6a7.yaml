plan:
  experiment: ar1
  title: Multilevel scalar latent AR(1)
  descriptor: |
    # Section 4.1 of the paper. docs/descriptors.md explains the language.
    title: Multilevel scalar latent AR(1)
    design: {N: [50, 100], T: [50, 100, 200]}
    replicates: 100
    chains: 4

    parameters:   # each is a population mean; `participants` adds a deviation with the SD tau_<name>
      nu:        {prior: "normal(0, 5)", truth: 2.0, participants: {prior: "half_cauchy(0, 2)", truth: 0.5}}
      phi:       {prior: "normal(0, 1)", truth: 0.6, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
      log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
      log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}

    indicators: [y1]
    between:
      - y1 = nu
    within:
      - y1  ~ normal(eta, exp(log_sigma))
      - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
    initial:
      - eta ~ normal(0, 1)

    samplers:
      nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.95}
      gibbs:       {warmup: 2000, draws: 100000, start: own}

    quick:
      design: {N: 50, T: 50}
      replicates: 4
      scale: 0.5
      samplers: {nuts-kalman: {draws: 2500}, nuts-joint: {draws: 11000}, gibbs: {draws: 70000}}
  definitions:
    N=50,T=50: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=50,T=100: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=50,T=200: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=100,T=50: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=100,T=100: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi = 0.6
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi = 0.1
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
    N=100,T=200: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(tanh(phi_i) * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i ~ normal(phi, tau_phi)
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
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
  commands: ['dsembench run ar1 --seed 20270103 --replicates 18 --sampler nuts-kalman,nuts-joint,gibbs']
  cells:
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 50.0}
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
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 50.0}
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
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 50.0}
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
  - experiment: ar1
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
  - experiment: ar1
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
  - experiment: ar1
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
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 200.0}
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
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 200.0}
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
  - experiment: ar1
    condition:
      factors: {N: 50.0, T: 200.0}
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
  - experiment: ar1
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
  - experiment: ar1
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
  - experiment: ar1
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 100.0}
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 100.0}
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 100.0}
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 200.0}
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 200.0}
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
  - experiment: ar1
    condition:
      factors: {N: 100.0, T: 200.0}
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
  pilot: false
  files: []
superseded: []
