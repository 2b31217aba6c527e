plan:
  experiment: arp
  title: Multilevel latent AR(p)
  descriptor: |
    # Section 4.4 of the paper. The coefficients enter without tanh. docs/descriptors.md explains the language.
    title: Multilevel latent AR(p)
    design: {N: 100, T: 50, p: [1, 2, 3, 4]}
    replicates: 100
    chains: 4

    parameters:
      nu: {prior: "normal(0, 5)", truth: 2.0, participants: {prior: "half_cauchy(0, 2)", truth: 0.5}}
      phi[l] for l in 1:p:
        prior: normal(0, 1)
        truth: 0.8 / 2^l   # 0.4, 0.2, 0.1, 0.05
        participants: {prior: "half_cauchy(0, 1)", truth: 0.05}
      log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}
      log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_cauchy(0, 1)", truth: 0.1}}

    indicators: [y1]
    between:
      - y1 = nu
    within:
      - y1  ~ normal(eta, exp(log_sigma))
      - eta ~ normal(sum(phi[l] * lag(eta, l) for l in 1:p), exp(log_psi))
    initial:   # the first p occasions
      - eta ~ normal(0, 1)

    redraw_until: sum(abs(phi[l]) for l in 1:p) < 0.95

    start:   # white noise with unit scales
      means: 0
      sds: 0.1
      tau_phi: 0.05
      deviations: 0

    samplers:
      nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.99, max_treedepth: "if(p >= 4, 15, 10)"}
      gibbs:       {warmup: 2000, draws: 100000, start: own}

    quick:
      design: {N: 30, T: 50, p: [1, 2]}
      replicates: 3
      scale: 0.1
  definitions:
    N=100,T=50,p=1: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(phi_i[1] * lag(eta), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i[1] ~ normal(phi[1], tau_phi[1])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi[1] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi[1] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi[1] = 0.4
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi[1] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: sum(abs(phi[l]) for l in (1:1)) < 0.95
      start: log_psi = 0
      start: log_sigma = 0
      start: nu = 0
      start: phi[1] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu = 0.1
      start: tau_phi[1] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu = 0
      start: z_phi[1] = 0
    N=100,T=50,p=2: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(phi_i[1] * lag(eta) + phi_i[2] * lag(eta, 2), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i[1] ~ normal(phi[1], tau_phi[1])
      participants: phi_i[2] ~ normal(phi[2], tau_phi[2])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi[1] ~ normal(0, 1)
      prior: phi[2] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi[1] ~ half_cauchy(0, 1)
      prior: tau_phi[2] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi[1] = 0.4
      truth: phi[2] = 0.2
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi[1] = 0.05
      truth: tau_phi[2] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: sum(abs(phi[l]) for l in (1:2)) < 0.95
      start: log_psi = 0
      start: log_sigma = 0
      start: nu = 0
      start: phi[1] = 0
      start: phi[2] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu = 0.1
      start: tau_phi[1] = 0.05
      start: tau_phi[2] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu = 0
      start: z_phi[1] = 0
      start: z_phi[2] = 0
    N=100,T=50,p=3: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(phi_i[1] * lag(eta) + phi_i[2] * lag(eta, 2) + phi_i[3] * lag(eta, 3), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i[1] ~ normal(phi[1], tau_phi[1])
      participants: phi_i[2] ~ normal(phi[2], tau_phi[2])
      participants: phi_i[3] ~ normal(phi[3], tau_phi[3])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi[1] ~ normal(0, 1)
      prior: phi[2] ~ normal(0, 1)
      prior: phi[3] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi[1] ~ half_cauchy(0, 1)
      prior: tau_phi[2] ~ half_cauchy(0, 1)
      prior: tau_phi[3] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi[1] = 0.4
      truth: phi[2] = 0.2
      truth: phi[3] = 0.1
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi[1] = 0.05
      truth: tau_phi[2] = 0.05
      truth: tau_phi[3] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: sum(abs(phi[l]) for l in (1:3)) < 0.95
      start: log_psi = 0
      start: log_sigma = 0
      start: nu = 0
      start: phi[1] = 0
      start: phi[2] = 0
      start: phi[3] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu = 0.1
      start: tau_phi[1] = 0.05
      start: tau_phi[2] = 0.05
      start: tau_phi[3] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu = 0
      start: z_phi[1] = 0
      start: z_phi[2] = 0
      start: z_phi[3] = 0
    N=100,T=50,p=4: |
      between: y1 = nu_i
      within: y1 ~ normal(eta, exp(log_sigma_i))
      within: eta ~ normal(phi_i[1] * lag(eta) + phi_i[2] * lag(eta, 2) + phi_i[3] * lag(eta, 3) + phi_i[4] * lag(eta, 4), exp(log_psi_i))
      initial: eta ~ normal(0, 1)
      participants: nu_i ~ normal(nu, tau_nu)
      participants: phi_i[1] ~ normal(phi[1], tau_phi[1])
      participants: phi_i[2] ~ normal(phi[2], tau_phi[2])
      participants: phi_i[3] ~ normal(phi[3], tau_phi[3])
      participants: phi_i[4] ~ normal(phi[4], tau_phi[4])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu ~ normal(0, 5)
      prior: phi[1] ~ normal(0, 1)
      prior: phi[2] ~ normal(0, 1)
      prior: phi[3] ~ normal(0, 1)
      prior: phi[4] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu ~ half_cauchy(0, 2)
      prior: tau_phi[1] ~ half_cauchy(0, 1)
      prior: tau_phi[2] ~ half_cauchy(0, 1)
      prior: tau_phi[3] ~ half_cauchy(0, 1)
      prior: tau_phi[4] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_cauchy(0, 1)
      prior: tau_log_psi ~ half_cauchy(0, 1)
      truth: nu = 2
      truth: phi[1] = 0.4
      truth: phi[2] = 0.2
      truth: phi[3] = 0.1
      truth: phi[4] = 0.05
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu = 0.5
      truth: tau_phi[1] = 0.05
      truth: tau_phi[2] = 0.05
      truth: tau_phi[3] = 0.05
      truth: tau_phi[4] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: sum(abs(phi[l]) for l in (1:4)) < 0.95
      start: log_psi = 0
      start: log_sigma = 0
      start: nu = 0
      start: phi[1] = 0
      start: phi[2] = 0
      start: phi[3] = 0
      start: phi[4] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu = 0.1
      start: tau_phi[1] = 0.05
      start: tau_phi[2] = 0.05
      start: tau_phi[3] = 0.05
      start: tau_phi[4] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu = 0
      start: z_phi[1] = 0
      start: z_phi[2] = 0
      start: z_phi[3] = 0
      start: z_phi[4] = 0
  seed: 20270103
  quick: false
  scale: 1.0
  commands: ['dsembench run arp --seed 20270103 --replicates 5 --tune gibbs-centred.draws=25000 --sampler nuts-kalman,nuts-joint,gibbs,nuts-innovations,gibbs-centred,nuts-adaptive,gibbs-blocked']
  cells:
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: gibbs-centred
    algorithm: gibbs-centred
    settings: {warmup: 2000.0, draws: 25000.0, burnin: 0.0, steps: 4.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-centred
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: nuts-adaptive
    algorithm: nuts-adaptive
    settings: {warmup: 1000.0, draws: 4000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-adaptive
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 1.0}
      fitted: ''
    sampler: gibbs-blocked
    algorithm: gibbs-blocked
    settings: {warmup: 500.0, draws: 10000.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-blocked
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: gibbs-centred
    algorithm: gibbs-centred
    settings: {warmup: 2000.0, draws: 25000.0, burnin: 0.0, steps: 4.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-centred
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: nuts-adaptive
    algorithm: nuts-adaptive
    settings: {warmup: 1000.0, draws: 4000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-adaptive
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 2.0}
      fitted: ''
    sampler: gibbs-blocked
    algorithm: gibbs-blocked
    settings: {warmup: 500.0, draws: 10000.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-blocked
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: gibbs-centred
    algorithm: gibbs-centred
    settings: {warmup: 2000.0, draws: 25000.0, burnin: 0.0, steps: 4.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-centred
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: nuts-adaptive
    algorithm: nuts-adaptive
    settings: {warmup: 1000.0, draws: 4000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-adaptive
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 3.0}
      fitted: ''
    sampler: gibbs-blocked
    algorithm: gibbs-blocked
    settings: {warmup: 500.0, draws: 10000.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-blocked
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 15.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 0.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: nuts-innovations
    algorithm: nuts-innovations
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.99, max_treedepth: 15.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-innovations
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: gibbs-centred
    algorithm: gibbs-centred
    settings: {warmup: 2000.0, draws: 25000.0, burnin: 0.0, steps: 4.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-centred
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: nuts-adaptive
    algorithm: nuts-adaptive
    settings: {warmup: 1000.0, draws: 4000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-adaptive
  - experiment: arp
    condition:
      factors: {N: 100.0, T: 50.0, p: 4.0}
      fitted: ''
    sampler: gibbs-blocked
    algorithm: gibbs-blocked
    settings: {warmup: 500.0, draws: 10000.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-blocked
  pilot: false
  files: []
superseded: []
