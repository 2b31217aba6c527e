plan:
  experiment: rowland
  title: Positive and negative affect in the data of Rowland and Wenzel (2020)
  descriptor: |
    # The paper's application (Section 5): the model of affect.yaml on the columns of Rowland and Wenzel's (2020) file,
    # which is not part of this project. docs/fitting.md says where to get it. The true values are for simulation only.
    title: Positive and negative affect in the data of Rowland and Wenzel (2020)
    design: {N: 125, T: 240, missing: 0.28}
    replicates: 10
    chains: 4

    data:   # occasion 6 x (day - 1) + beep, so a night is one ordinary step; items from 0-100 to 0-10
      id: id
      day: day
      beep: beep
      beeps: 6
      night: 1
      columns: {y1: happy, y2: excited, y3: relaxed, y4: satisfied, y5: angry, y6: anxious, y7: depressed, y8: sad}
      divide: 10

    parameters:
      nu[1:8]:
        prior: normal(0, 5)
        truth: [6.0, 4.5, 5.5, 5.8, 1.5, 1.8, 1.6, 1.7]
        participants: {prior: "half_cauchy(0, 2)", truth: [0.6, 0.6, 0.6, 0.6, 0.5, 0.5, 0.5, 0.5]}
      lambda[2:4]: {prior: "half_normal(1, 2)", truth: [0.9, 0.8, 1.1]}
      lambda[6:8]: {prior: "half_normal(1, 2)", truth: [0.8, 1.2, 1.1]}
      phi[1:2, 1:2]:
        prior: normal(0, 1)
        truth: [[0.55, -0.1], [0.05, 0.7]]
        participants: {prior: "half_cauchy(0, 1)", truth: [[0.15, 0.08], [0.08, 0.15]]}
      log_psi[1:2]:
        prior: normal(0, 1)
        truth: [0, -0.3]
        participants: {prior: "half_normal(0, 1)", truth: [0.2, 0.25]}
      rho: {prior: "normal(0, 1)", truth: -0.55, participants: {prior: "half_normal(0, 1)", truth: 0.2}}
      gamma[1:8]: {prior: "normal(0, 1)", truth: [0, 0.3, 0.2, 0.1, 0.1, 0, -0.2, -0.1]}
      delta: {fixed: 0, participants: {prior: "half_normal(0, 1)", truth: 0.2}}

    indicators: y[1:8]
    between:
      - y[u] = nu[u] for u in 1:8
    within:
      - y[1] ~ normal(eta[1], exp(gamma[1] + delta))
      - y[u] ~ normal(lambda[u] * eta[1], exp(gamma[u] + delta)) for u in 2:4
      - y[5] ~ normal(eta[2], exp(gamma[5] + delta))
      - y[u] ~ normal(lambda[u] * eta[2], exp(gamma[u] + delta)) for u in 6:8
      - eta[r] ~ normal(sum(tanh(phi[r, c]) * lag(eta[c]) for c in 1:2), exp(log_psi[r])) for r in 1:2
    initial:
      - eta[1:2] ~ normal(0, 1)
    correlations:
      - {within: [eta1, eta2], value: tanh(rho)}

    start:   # intercepts from the participants' means, residual scales from the spread around those
      means: normal(0, 0.1)
      lambda: normal(1, 0.1)
      sds: uniform(0.05, 0.15)
      deviations: normal(0, 0.1)
      nu[u] for u in 1:8: data_mean(y[u])
      tau_nu[u] for u in 1:8: max(data_sd_between(y[u]), 0.1)
      z_nu[u] for u in 1:8: data_z(y[u]) * min(data_sd_between(y[u]) / 0.1, 1)
      gamma[u] for u in 1:8: log(data_sd_within(y[u]) / sqrt(2))

    samplers:
      nuts-kalman: {warmup: 1000, draws: 2000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 2000, adapt_delta: 0.99}
      gibbs:       {warmup: 2000, burnin: 5000, draws: 44000}

    quick:
      design: {N: 20, T: 30}
      replicates: 2
      scale: 0.1
  definitions:
    N=125,T=240: |
      a fit to data with the checksum 166bba67134fb040
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      between: y4 = nu_i[4]
      between: y5 = nu_i[5]
      between: y6 = nu_i[6]
      between: y7 = nu_i[7]
      between: y8 = nu_i[8]
      within: y1 ~ normal(eta1, exp(gamma[1] + delta_i))
      within: y2 ~ normal(lambda[2] * eta1, exp(gamma[2] + delta_i))
      within: y3 ~ normal(lambda[3] * eta1, exp(gamma[3] + delta_i))
      within: y4 ~ normal(lambda[4] * eta1, exp(gamma[4] + delta_i))
      within: y5 ~ normal(eta2, exp(gamma[5] + delta_i))
      within: y6 ~ normal(lambda[6] * eta2, exp(gamma[6] + delta_i))
      within: y7 ~ normal(lambda[7] * eta2, exp(gamma[7] + delta_i))
      within: y8 ~ normal(lambda[8] * eta2, exp(gamma[8] + delta_i))
      within: eta1 ~ normal(tanh(phi_i[1,1]) * lag(eta1) + tanh(phi_i[1,2]) * lag(eta2), exp(log_psi_i[1]))
      within: eta2 ~ normal(tanh(phi_i[2,1]) * lag(eta1) + tanh(phi_i[2,2]) * lag(eta2), exp(log_psi_i[2]))
      initial: eta1 ~ normal(0, 1)
      initial: eta2 ~ normal(0, 1)
      within: cor(eta1, eta2) = tanh(rho_i)
      participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
      participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
      participants: nu_i[3] ~ normal(nu[3], tau_nu[3])
      participants: nu_i[4] ~ normal(nu[4], tau_nu[4])
      participants: nu_i[5] ~ normal(nu[5], tau_nu[5])
      participants: nu_i[6] ~ normal(nu[6], tau_nu[6])
      participants: nu_i[7] ~ normal(nu[7], tau_nu[7])
      participants: nu_i[8] ~ normal(nu[8], tau_nu[8])
      participants: phi_i[1,1] ~ normal(phi[1,1], tau_phi[1,1])
      participants: phi_i[1,2] ~ normal(phi[1,2], tau_phi[1,2])
      participants: phi_i[2,1] ~ normal(phi[2,1], tau_phi[2,1])
      participants: phi_i[2,2] ~ normal(phi[2,2], tau_phi[2,2])
      participants: log_psi_i[1] ~ normal(log_psi[1], tau_log_psi[1])
      participants: log_psi_i[2] ~ normal(log_psi[2], tau_log_psi[2])
      participants: rho_i ~ normal(rho, tau_rho)
      participants: delta_i ~ normal(0, tau_delta)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 5)
      prior: nu[3] ~ normal(0, 5)
      prior: nu[4] ~ normal(0, 5)
      prior: nu[5] ~ normal(0, 5)
      prior: nu[6] ~ normal(0, 5)
      prior: nu[7] ~ normal(0, 5)
      prior: nu[8] ~ normal(0, 5)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[3] ~ half_normal(1, 2)
      prior: lambda[4] ~ half_normal(1, 2)
      prior: lambda[6] ~ half_normal(1, 2)
      prior: lambda[7] ~ half_normal(1, 2)
      prior: lambda[8] ~ half_normal(1, 2)
      prior: phi[1,1] ~ normal(0, 1)
      prior: phi[1,2] ~ normal(0, 1)
      prior: phi[2,1] ~ normal(0, 1)
      prior: phi[2,2] ~ normal(0, 1)
      prior: log_psi[1] ~ normal(0, 1)
      prior: log_psi[2] ~ normal(0, 1)
      prior: rho ~ normal(0, 1)
      prior: gamma[1] ~ normal(0, 1)
      prior: gamma[2] ~ normal(0, 1)
      prior: gamma[3] ~ normal(0, 1)
      prior: gamma[4] ~ normal(0, 1)
      prior: gamma[5] ~ normal(0, 1)
      prior: gamma[6] ~ normal(0, 1)
      prior: gamma[7] ~ normal(0, 1)
      prior: gamma[8] ~ normal(0, 1)
      prior: tau_nu[1] ~ half_cauchy(0, 2)
      prior: tau_nu[2] ~ half_cauchy(0, 2)
      prior: tau_nu[3] ~ half_cauchy(0, 2)
      prior: tau_nu[4] ~ half_cauchy(0, 2)
      prior: tau_nu[5] ~ half_cauchy(0, 2)
      prior: tau_nu[6] ~ half_cauchy(0, 2)
      prior: tau_nu[7] ~ half_cauchy(0, 2)
      prior: tau_nu[8] ~ half_cauchy(0, 2)
      prior: tau_phi[1,1] ~ half_cauchy(0, 1)
      prior: tau_phi[1,2] ~ half_cauchy(0, 1)
      prior: tau_phi[2,1] ~ half_cauchy(0, 1)
      prior: tau_phi[2,2] ~ half_cauchy(0, 1)
      prior: tau_log_psi[1] ~ half_normal(0, 1)
      prior: tau_log_psi[2] ~ half_normal(0, 1)
      prior: tau_rho ~ half_normal(0, 1)
      prior: tau_delta ~ half_normal(0, 1)
      truth: nu[1] = 6
      truth: nu[2] = 4.5
      truth: nu[3] = 5.5
      truth: nu[4] = 5.8
      truth: nu[5] = 1.5
      truth: nu[6] = 1.8
      truth: nu[7] = 1.6
      truth: nu[8] = 1.7
      truth: lambda[2] = 0.9
      truth: lambda[3] = 0.8
      truth: lambda[4] = 1.1
      truth: lambda[6] = 0.8
      truth: lambda[7] = 1.2
      truth: lambda[8] = 1.1
      truth: phi[1,1] = 0.55
      truth: phi[1,2] = -0.1
      truth: phi[2,1] = 0.05
      truth: phi[2,2] = 0.7
      truth: log_psi[1] = 0
      truth: log_psi[2] = -0.3
      truth: rho = -0.55
      truth: gamma[1] = 0
      truth: gamma[2] = 0.3
      truth: gamma[3] = 0.2
      truth: gamma[4] = 0.1
      truth: gamma[5] = 0.1
      truth: gamma[6] = 0
      truth: gamma[7] = -0.2
      truth: gamma[8] = -0.1
      truth: tau_nu[1] = 0.6
      truth: tau_nu[2] = 0.6
      truth: tau_nu[3] = 0.6
      truth: tau_nu[4] = 0.6
      truth: tau_nu[5] = 0.5
      truth: tau_nu[6] = 0.5
      truth: tau_nu[7] = 0.5
      truth: tau_nu[8] = 0.5
      truth: tau_phi[1,1] = 0.15
      truth: tau_phi[1,2] = 0.08
      truth: tau_phi[2,1] = 0.08
      truth: tau_phi[2,2] = 0.15
      truth: tau_log_psi[1] = 0.2
      truth: tau_log_psi[2] = 0.25
      truth: tau_rho = 0.2
      truth: tau_delta = 0.2
      start: gamma[1] = log(data_sd_within(y[1]) / sqrt(2))
      start: gamma[2] = log(data_sd_within(y[2]) / sqrt(2))
      start: gamma[3] = log(data_sd_within(y[3]) / sqrt(2))
      start: gamma[4] = log(data_sd_within(y[4]) / sqrt(2))
      start: gamma[5] = log(data_sd_within(y[5]) / sqrt(2))
      start: gamma[6] = log(data_sd_within(y[6]) / sqrt(2))
      start: gamma[7] = log(data_sd_within(y[7]) / sqrt(2))
      start: gamma[8] = log(data_sd_within(y[8]) / sqrt(2))
      start: lambda[2] = normal(1, 0.1)
      start: lambda[3] = normal(1, 0.1)
      start: lambda[4] = normal(1, 0.1)
      start: lambda[6] = normal(1, 0.1)
      start: lambda[7] = normal(1, 0.1)
      start: lambda[8] = normal(1, 0.1)
      start: log_psi[1] = normal(0, 0.1)
      start: log_psi[2] = normal(0, 0.1)
      start: nu[1] = data_mean(y[1])
      start: nu[2] = data_mean(y[2])
      start: nu[3] = data_mean(y[3])
      start: nu[4] = data_mean(y[4])
      start: nu[5] = data_mean(y[5])
      start: nu[6] = data_mean(y[6])
      start: nu[7] = data_mean(y[7])
      start: nu[8] = data_mean(y[8])
      start: phi[1,1] = normal(0, 0.1)
      start: phi[1,2] = normal(0, 0.1)
      start: phi[2,1] = normal(0, 0.1)
      start: phi[2,2] = normal(0, 0.1)
      start: rho = normal(0, 0.1)
      start: tau_delta = uniform(0.05, 0.15)
      start: tau_log_psi[1] = uniform(0.05, 0.15)
      start: tau_log_psi[2] = uniform(0.05, 0.15)
      start: tau_nu[1] = max(data_sd_between(y[1]), 0.1)
      start: tau_nu[2] = max(data_sd_between(y[2]), 0.1)
      start: tau_nu[3] = max(data_sd_between(y[3]), 0.1)
      start: tau_nu[4] = max(data_sd_between(y[4]), 0.1)
      start: tau_nu[5] = max(data_sd_between(y[5]), 0.1)
      start: tau_nu[6] = max(data_sd_between(y[6]), 0.1)
      start: tau_nu[7] = max(data_sd_between(y[7]), 0.1)
      start: tau_nu[8] = max(data_sd_between(y[8]), 0.1)
      start: tau_phi[1,1] = uniform(0.05, 0.15)
      start: tau_phi[1,2] = uniform(0.05, 0.15)
      start: tau_phi[2,1] = uniform(0.05, 0.15)
      start: tau_phi[2,2] = uniform(0.05, 0.15)
      start: tau_rho = uniform(0.05, 0.15)
      start: z_delta = normal(0, 0.1)
      start: z_log_psi[1] = normal(0, 0.1)
      start: z_log_psi[2] = normal(0, 0.1)
      start: z_nu[1] = data_z(y[1]) * min(data_sd_between(y[1]) / 0.1, 1)
      start: z_nu[2] = data_z(y[2]) * min(data_sd_between(y[2]) / 0.1, 1)
      start: z_nu[3] = data_z(y[3]) * min(data_sd_between(y[3]) / 0.1, 1)
      start: z_nu[4] = data_z(y[4]) * min(data_sd_between(y[4]) / 0.1, 1)
      start: z_nu[5] = data_z(y[5]) * min(data_sd_between(y[5]) / 0.1, 1)
      start: z_nu[6] = data_z(y[6]) * min(data_sd_between(y[6]) / 0.1, 1)
      start: z_nu[7] = data_z(y[7]) * min(data_sd_between(y[7]) / 0.1, 1)
      start: z_nu[8] = data_z(y[8]) * min(data_sd_between(y[8]) / 0.1, 1)
      start: z_phi[1,1] = normal(0, 0.1)
      start: z_phi[1,2] = normal(0, 0.1)
      start: z_phi[2,1] = normal(0, 0.1)
      start: z_phi[2,2] = normal(0, 0.1)
      start: z_rho = normal(0, 0.1)
  seed: 20270103
  quick: false
  scale: 1.0
  commands: ['dsembench fit rowland target/rowland.tsv --seed 20270103 --threads 2 --out /tmp/scratch/application --sampler nuts-kalman,nuts-joint,gibbs,nuts-adaptive,gibbs-blocked']
  cells:
  - experiment: rowland
    condition:
      factors: {N: 125.0, T: 240.0}
      fitted: ''
    sampler: nuts-kalman
    algorithm: nuts-kalman
    settings: {warmup: 1000.0, draws: 2000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 1
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-kalman
  - experiment: rowland
    condition:
      factors: {N: 125.0, T: 240.0}
      fitted: ''
    sampler: nuts-joint
    algorithm: nuts-joint
    settings: {warmup: 1000.0, draws: 2000.0, adapt_delta: 0.99, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 1
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-joint
  - experiment: rowland
    condition:
      factors: {N: 125.0, T: 240.0}
      fitted: ''
    sampler: gibbs
    algorithm: gibbs
    settings: {warmup: 2000.0, draws: 44000.0, burnin: 5000.0}
    ownStart: false
    chains: 4
    replicates: 1
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs
  - experiment: rowland
    condition:
      factors: {N: 125.0, T: 240.0}
      fitted: ''
    sampler: nuts-adaptive
    algorithm: nuts-adaptive
    settings: {warmup: 1000.0, draws: 4000.0, adapt_delta: 0.8, max_treedepth: 10.0}
    ownStart: false
    chains: 4
    replicates: 1
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: nuts-adaptive
  - experiment: rowland
    condition:
      factors: {N: 125.0, T: 240.0}
      fitted: ''
    sampler: gibbs-blocked
    algorithm: gibbs-blocked
    settings: {warmup: 500.0, draws: 10000.0}
    ownStart: false
    chains: 4
    replicates: 1
    role: COMPARED
    stopping: {measure: DRAWS, amount: 0.0}
    family: gibbs-blocked
  pilot: false
  files: []
superseded: []
