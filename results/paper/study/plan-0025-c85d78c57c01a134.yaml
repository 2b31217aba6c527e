plan:
  experiment: cross-classified
  title: Cross-classified VAR(1) with time-varying loadings
  descriptor: |
    # Section 4.5 of the paper. Three items measure eta1, with intercepts and loadings that vary between participants and
    # between timepoints. The fourth item is eta2 itself. docs/descriptors.md explains the language.
    title: Cross-classified VAR(1) with time-varying loadings
    design: {N: 100, T: 150}
    replicates: 100
    chains: 4

    parameters:   # `timepoints` adds a deviation with the SD tau_time_<name>
      nu[1:3]:
        prior: normal(0, 5)
        truth: [3.0, 3.2, 2.8]
        participants: {prior: "half_normal(0, 1)", truth: 0.5}
        timepoints:   {prior: "half_normal(0, 1)", truth: 0.4}
      nu[4]: {prior: "normal(0, 5)", truth: 2.5, participants: {prior: "half_normal(0, 1)", truth: 0.5}}
      lambda[1:3]:
        prior: half_normal(1, 2)
        truth: [1.0, 0.9, 1.1]
        participants: {prior: "half_normal(0, 1)", truth: 0.2}
        timepoints:   {prior: "half_normal(0, 1)", truth: 0.2}
      phi[1:2, 1:2]:
        prior: normal(0, 1)
        truth:
          - [0.973, 0.100]
          - [0.100, 0.549]
        participants: {prior: "half_normal(0, 1)", truth: 0.05}
      log_sigma: {prior: "normal(0, 1)", truth: 0.405, participants: {prior: "half_normal(0, 1)", truth: 0.2}}
      log_psi:   {prior: "normal(0, 1)", truth: -1.609, participants: {prior: "half_normal(0, 1)", truth: 0.2}}

    indicators: y[1:4]
    between:
      - y[u] = nu[u] for u in 1:4
    within:
      - y[u] ~ normal(lambda[u] * eta1, exp(log_sigma)) for u in 1:3
      - y4 = eta2
      - eta1 ~ normal(tanh(phi[1, 1]) * lag(eta1) + tanh(phi[1, 2]) * lag(eta2), 1)
      - eta2 ~ normal(tanh(phi[2, 1]) * lag(eta1) + tanh(phi[2, 2]) * lag(eta2), exp(log_psi))
    initial:
      - eta1 ~ normal(0, 1)
      - eta2 ~ normal(0, exp(log_psi))

    start:   # near white noise, drawn afresh for each chain
      means: normal(0, 0.1)
      lambda: normal(1, 0.1)
      sds: uniform(0.05, 0.15)
      deviations: normal(0, 0.1)

    samplers:
      nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: 0.95}
      gibbs:       {warmup: 2000, burnin: 20000, draws: 100000, start: own}

    quick:
      design: {N: 20, T: 30}
      replicates: 3
      scale: 0.1
  definitions:
    N=100,T=150: |
      between: y1 = nu_i[1] + nu_t[1]
      between: y2 = nu_i[2] + nu_t[2]
      between: y3 = nu_i[3] + nu_t[3]
      between: y4 = nu_i[4]
      within: y1 ~ normal((lambda_i[1] + lambda_t[1]) * eta1, exp(log_sigma_i))
      within: y2 ~ normal((lambda_i[2] + lambda_t[2]) * eta1, exp(log_sigma_i))
      within: y3 ~ normal((lambda_i[3] + lambda_t[3]) * eta1, exp(log_sigma_i))
      within: y4 = eta2
      within: eta1 ~ normal(tanh(phi_i[1,1]) * lag(eta1) + tanh(phi_i[1,2]) * lag(eta2), 1)
      within: eta2 ~ normal(tanh(phi_i[2,1]) * lag(eta1) + tanh(phi_i[2,2]) * lag(eta2), exp(log_psi_i))
      initial: eta1 ~ normal(0, 1)
      initial: eta2 ~ normal(0, exp(log_psi_i))
      participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
      participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
      participants: nu_i[3] ~ normal(nu[3], tau_nu[3])
      participants: nu_i[4] ~ normal(nu[4], tau_nu[4])
      participants: lambda_i[1] ~ normal(lambda[1], tau_lambda[1])
      participants: lambda_i[2] ~ normal(lambda[2], tau_lambda[2])
      participants: lambda_i[3] ~ normal(lambda[3], tau_lambda[3])
      participants: phi_i[1,1] ~ normal(phi[1,1], tau_phi[1,1])
      participants: phi_i[1,2] ~ normal(phi[1,2], tau_phi[1,2])
      participants: phi_i[2,1] ~ normal(phi[2,1], tau_phi[2,1])
      participants: phi_i[2,2] ~ normal(phi[2,2], tau_phi[2,2])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      timepoints: nu_t[1] ~ normal(0, tau_time_nu[1])
      timepoints: nu_t[2] ~ normal(0, tau_time_nu[2])
      timepoints: nu_t[3] ~ normal(0, tau_time_nu[3])
      timepoints: lambda_t[1] ~ normal(0, tau_time_lambda[1])
      timepoints: lambda_t[2] ~ normal(0, tau_time_lambda[2])
      timepoints: lambda_t[3] ~ normal(0, tau_time_lambda[3])
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 5)
      prior: nu[3] ~ normal(0, 5)
      prior: nu[4] ~ normal(0, 5)
      prior: lambda[1] ~ half_normal(1, 2)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[3] ~ half_normal(1, 2)
      prior: phi[1,1] ~ normal(0, 1)
      prior: phi[1,2] ~ normal(0, 1)
      prior: phi[2,1] ~ normal(0, 1)
      prior: phi[2,2] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu[1] ~ half_normal(0, 1)
      prior: tau_nu[2] ~ half_normal(0, 1)
      prior: tau_nu[3] ~ half_normal(0, 1)
      prior: tau_nu[4] ~ half_normal(0, 1)
      prior: tau_lambda[1] ~ half_normal(0, 1)
      prior: tau_lambda[2] ~ half_normal(0, 1)
      prior: tau_lambda[3] ~ half_normal(0, 1)
      prior: tau_phi[1,1] ~ half_normal(0, 1)
      prior: tau_phi[1,2] ~ half_normal(0, 1)
      prior: tau_phi[2,1] ~ half_normal(0, 1)
      prior: tau_phi[2,2] ~ half_normal(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      prior: tau_time_nu[1] ~ half_normal(0, 1)
      prior: tau_time_nu[2] ~ half_normal(0, 1)
      prior: tau_time_nu[3] ~ half_normal(0, 1)
      prior: tau_time_lambda[1] ~ half_normal(0, 1)
      prior: tau_time_lambda[2] ~ half_normal(0, 1)
      prior: tau_time_lambda[3] ~ half_normal(0, 1)
      truth: nu[1] = 3
      truth: nu[2] = 3.2
      truth: nu[3] = 2.8
      truth: nu[4] = 2.5
      truth: lambda[1] = 1
      truth: lambda[2] = 0.9
      truth: lambda[3] = 1.1
      truth: phi[1,1] = 0.973
      truth: phi[1,2] = 0.1
      truth: phi[2,1] = 0.1
      truth: phi[2,2] = 0.549
      truth: log_sigma = 0.405
      truth: log_psi = -1.609
      truth: tau_nu[1] = 0.5
      truth: tau_nu[2] = 0.5
      truth: tau_nu[3] = 0.5
      truth: tau_nu[4] = 0.5
      truth: tau_lambda[1] = 0.2
      truth: tau_lambda[2] = 0.2
      truth: tau_lambda[3] = 0.2
      truth: tau_phi[1,1] = 0.05
      truth: tau_phi[1,2] = 0.05
      truth: tau_phi[2,1] = 0.05
      truth: tau_phi[2,2] = 0.05
      truth: tau_log_sigma = 0.2
      truth: tau_log_psi = 0.2
      truth: tau_time_nu[1] = 0.4
      truth: tau_time_nu[2] = 0.4
      truth: tau_time_nu[3] = 0.4
      truth: tau_time_lambda[1] = 0.2
      truth: tau_time_lambda[2] = 0.2
      truth: tau_time_lambda[3] = 0.2
      start: lambda[1] = normal(1, 0.1)
      start: lambda[2] = normal(1, 0.1)
      start: lambda[3] = normal(1, 0.1)
      start: log_psi = normal(0, 0.1)
      start: log_sigma = normal(0, 0.1)
      start: nu[1] = normal(0, 0.1)
      start: nu[2] = normal(0, 0.1)
      start: nu[3] = normal(0, 0.1)
      start: nu[4] = normal(0, 0.1)
      start: phi[1,1] = normal(0, 0.1)
      start: phi[1,2] = normal(0, 0.1)
      start: phi[2,1] = normal(0, 0.1)
      start: phi[2,2] = normal(0, 0.1)
      start: tau_lambda[1] = uniform(0.05, 0.15)
      start: tau_lambda[2] = uniform(0.05, 0.15)
      start: tau_lambda[3] = uniform(0.05, 0.15)
      start: tau_log_psi = uniform(0.05, 0.15)
      start: tau_log_sigma = uniform(0.05, 0.15)
      start: tau_nu[1] = uniform(0.05, 0.15)
      start: tau_nu[2] = uniform(0.05, 0.15)
      start: tau_nu[3] = uniform(0.05, 0.15)
      start: tau_nu[4] = uniform(0.05, 0.15)
      start: tau_phi[1,1] = uniform(0.05, 0.15)
      start: tau_phi[1,2] = uniform(0.05, 0.15)
      start: tau_phi[2,1] = uniform(0.05, 0.15)
      start: tau_phi[2,2] = uniform(0.05, 0.15)
      start: tau_time_lambda[1] = uniform(0.05, 0.15)
      start: tau_time_lambda[2] = uniform(0.05, 0.15)
      start: tau_time_lambda[3] = uniform(0.05, 0.15)
      start: tau_time_nu[1] = uniform(0.05, 0.15)
      start: tau_time_nu[2] = uniform(0.05, 0.15)
      start: tau_time_nu[3] = uniform(0.05, 0.15)
      start: z_lambda[1] = normal(0, 0.1)
      start: z_lambda[2] = normal(0, 0.1)
      start: z_lambda[3] = normal(0, 0.1)
      start: z_log_psi = normal(0, 0.1)
      start: z_log_sigma = normal(0, 0.1)
      start: z_nu[1] = normal(0, 0.1)
      start: z_nu[2] = normal(0, 0.1)
      start: z_nu[3] = normal(0, 0.1)
      start: z_nu[4] = normal(0, 0.1)
      start: z_phi[1,1] = normal(0, 0.1)
      start: z_phi[1,2] = normal(0, 0.1)
      start: z_phi[2,1] = normal(0, 0.1)
      start: z_phi[2,2] = normal(0, 0.1)
      start: z_time_lambda[1] = normal(0, 0.1)
      start: z_time_lambda[2] = normal(0, 0.1)
      start: z_time_lambda[3] = normal(0, 0.1)
      start: z_time_nu[1] = normal(0, 0.1)
      start: z_time_nu[2] = normal(0, 0.1)
      start: z_time_nu[3] = normal(0, 0.1)
  seed: 20270103
  quick: false
  scale: 1.0
  commands: ['dsembench run cross-classified --seed 20270103 --replicates 5 --tune gibbs-centred.draws=25000 --sampler nuts-kalman,nuts-joint,gibbs,gibbs-glm,gibbs-centred,nuts-adaptive,gibbs-blocked']
  cells:
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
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
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 10000.0, adapt_delta: 0.95, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 20000.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
      fitted: ''
    sampler: gibbs-glm
    algorithm: gibbs-glm
    settings: {warmup: 2000.0, draws: 100000.0, burnin: 20000.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-glm
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
      fitted: ''
    sampler: gibbs-centred
    algorithm: gibbs-centred
    settings: {warmup: 2000.0, draws: 25000.0, burnin: 20000.0, steps: 4.0}
    ownStart: true
    chains: 4
    replicates: 5
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-centred
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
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
  - experiment: cross-classified
    condition:
      factors: {N: 100.0, T: 150.0}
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
