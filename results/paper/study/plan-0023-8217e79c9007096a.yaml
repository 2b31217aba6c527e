plan:
  experiment: var1
  title: Multilevel trivariate VAR(1)
  descriptor: |
    # Section 4.3 of the paper. Each of three latent variables j has K indicators, of which the first is the marker.
    # docs/descriptors.md explains the language.
    title: Multilevel trivariate VAR(1)
    design: {N: 50, T: 100, K: [1, 2, 3]}
    replicates: 100
    chains: 4

    parameters:   # the paper's true values end at K = 3; cycle() starts over from there
      nu[(j - 1) * K + k] for j in 1:3, k in 1:K:
        prior: normal(0, if(k == 1, 5, 1))
        truth: cycle(k, 2.0, 0.6, 0.8)
        participants: {prior: "half_cauchy(0, 2)", truth: 0.5}
      lambda[(j - 1) * K + k] for j in 1:3, k in 2:K:
        prior: half_normal(1, 2)
        truth: cycle((j - 1) * (K - 1) + k - 1, 1.2, 0.9, 1.1, 0.8, 1.3, 0.85)
      phi[1:3, 1:3]:
        prior: normal(0, 1)
        truth:
          - [0.30, 0.10, 0.05]
          - [0.10, 0.30, 0.10]
          - [0.05, 0.10, 0.30]
        participants: {prior: "half_cauchy(0, 1)", truth: 0.05}
      log_sigma: {prior: "normal(0, 1)", truth: 0.8, participants: {prior: "half_normal(0, 1)", truth: 0.1}}
      log_psi:   {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_normal(0, 1)", truth: 0.1}}

    indicators: y[1:3 * K]
    between:
      - y[u] = nu[u] for u in 1:3 * K
    within:
      - y[(j - 1) * K + 1] ~ normal(eta[j], exp(log_sigma)) for j in 1:3
      - y[(j - 1) * K + k] ~ normal(lambda[(j - 1) * K + k] * eta[j], exp(log_sigma)) for j in 1:3, k in 2:K
      - eta[r] ~ normal(sum(tanh(phi[r, c]) * lag(eta[c]) for c in 1:3), exp(log_psi)) for r in 1:3
    initial:
      - eta[1:3] ~ normal(0, 1)

    redraw_until: spectral_radius <= 0.95

    start:   # white noise with unit scales
      means: 0
      lambda: 1
      sds: 0.1
      tau_phi: 0.05
      deviations: 0

    samplers:
      nuts-kalman: {warmup: 1000, draws: 10000, adapt_delta: 0.8}
      nuts-joint:  {warmup: 1000, draws: 10000, adapt_delta: "if(K == 1, 0.99, 0.95)"}
      gibbs:       {warmup: 2000, draws: 100000, start: own}

    quick:
      design: {N: 20, T: 40, K: [2, 3]}
      replicates: 3
      scale: 0.05
  definitions:
    K=1,N=50,T=100: |
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      within: y1 ~ normal(eta1, exp(log_sigma_i))
      within: y2 ~ normal(eta2, exp(log_sigma_i))
      within: y3 ~ normal(eta3, exp(log_sigma_i))
      within: eta1 ~ normal(tanh(phi_i[1,1]) * lag(eta1) + tanh(phi_i[1,2]) * lag(eta2) + tanh(phi_i[1,3]) * lag(eta3), exp(log_psi_i))
      within: eta2 ~ normal(tanh(phi_i[2,1]) * lag(eta1) + tanh(phi_i[2,2]) * lag(eta2) + tanh(phi_i[2,3]) * lag(eta3), exp(log_psi_i))
      within: eta3 ~ normal(tanh(phi_i[3,1]) * lag(eta1) + tanh(phi_i[3,2]) * lag(eta2) + tanh(phi_i[3,3]) * lag(eta3), exp(log_psi_i))
      initial: eta1 ~ normal(0, 1)
      initial: eta2 ~ normal(0, 1)
      initial: eta3 ~ normal(0, 1)
      participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
      participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
      participants: nu_i[3] ~ normal(nu[3], tau_nu[3])
      participants: phi_i[1,1] ~ normal(phi[1,1], tau_phi[1,1])
      participants: phi_i[1,2] ~ normal(phi[1,2], tau_phi[1,2])
      participants: phi_i[1,3] ~ normal(phi[1,3], tau_phi[1,3])
      participants: phi_i[2,1] ~ normal(phi[2,1], tau_phi[2,1])
      participants: phi_i[2,2] ~ normal(phi[2,2], tau_phi[2,2])
      participants: phi_i[2,3] ~ normal(phi[2,3], tau_phi[2,3])
      participants: phi_i[3,1] ~ normal(phi[3,1], tau_phi[3,1])
      participants: phi_i[3,2] ~ normal(phi[3,2], tau_phi[3,2])
      participants: phi_i[3,3] ~ normal(phi[3,3], tau_phi[3,3])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 5)
      prior: nu[3] ~ normal(0, 5)
      prior: phi[1,1] ~ normal(0, 1)
      prior: phi[1,2] ~ normal(0, 1)
      prior: phi[1,3] ~ normal(0, 1)
      prior: phi[2,1] ~ normal(0, 1)
      prior: phi[2,2] ~ normal(0, 1)
      prior: phi[2,3] ~ normal(0, 1)
      prior: phi[3,1] ~ normal(0, 1)
      prior: phi[3,2] ~ normal(0, 1)
      prior: phi[3,3] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu[1] ~ half_cauchy(0, 2)
      prior: tau_nu[2] ~ half_cauchy(0, 2)
      prior: tau_nu[3] ~ half_cauchy(0, 2)
      prior: tau_phi[1,1] ~ half_cauchy(0, 1)
      prior: tau_phi[1,2] ~ half_cauchy(0, 1)
      prior: tau_phi[1,3] ~ half_cauchy(0, 1)
      prior: tau_phi[2,1] ~ half_cauchy(0, 1)
      prior: tau_phi[2,2] ~ half_cauchy(0, 1)
      prior: tau_phi[2,3] ~ half_cauchy(0, 1)
      prior: tau_phi[3,1] ~ half_cauchy(0, 1)
      prior: tau_phi[3,2] ~ half_cauchy(0, 1)
      prior: tau_phi[3,3] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      truth: nu[1] = 2
      truth: nu[2] = 2
      truth: nu[3] = 2
      truth: phi[1,1] = 0.3
      truth: phi[1,2] = 0.1
      truth: phi[1,3] = 0.05
      truth: phi[2,1] = 0.1
      truth: phi[2,2] = 0.3
      truth: phi[2,3] = 0.1
      truth: phi[3,1] = 0.05
      truth: phi[3,2] = 0.1
      truth: phi[3,3] = 0.3
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu[1] = 0.5
      truth: tau_nu[2] = 0.5
      truth: tau_nu[3] = 0.5
      truth: tau_phi[1,1] = 0.05
      truth: tau_phi[1,2] = 0.05
      truth: tau_phi[1,3] = 0.05
      truth: tau_phi[2,1] = 0.05
      truth: tau_phi[2,2] = 0.05
      truth: tau_phi[2,3] = 0.05
      truth: tau_phi[3,1] = 0.05
      truth: tau_phi[3,2] = 0.05
      truth: tau_phi[3,3] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: spectral_radius <= 0.95
      start: log_psi = 0
      start: log_sigma = 0
      start: nu[1] = 0
      start: nu[2] = 0
      start: nu[3] = 0
      start: phi[1,1] = 0
      start: phi[1,2] = 0
      start: phi[1,3] = 0
      start: phi[2,1] = 0
      start: phi[2,2] = 0
      start: phi[2,3] = 0
      start: phi[3,1] = 0
      start: phi[3,2] = 0
      start: phi[3,3] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu[1] = 0.1
      start: tau_nu[2] = 0.1
      start: tau_nu[3] = 0.1
      start: tau_phi[1,1] = 0.05
      start: tau_phi[1,2] = 0.05
      start: tau_phi[1,3] = 0.05
      start: tau_phi[2,1] = 0.05
      start: tau_phi[2,2] = 0.05
      start: tau_phi[2,3] = 0.05
      start: tau_phi[3,1] = 0.05
      start: tau_phi[3,2] = 0.05
      start: tau_phi[3,3] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu[1] = 0
      start: z_nu[2] = 0
      start: z_nu[3] = 0
      start: z_phi[1,1] = 0
      start: z_phi[1,2] = 0
      start: z_phi[1,3] = 0
      start: z_phi[2,1] = 0
      start: z_phi[2,2] = 0
      start: z_phi[2,3] = 0
      start: z_phi[3,1] = 0
      start: z_phi[3,2] = 0
      start: z_phi[3,3] = 0
    K=2,N=50,T=100: |
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      between: y4 = nu_i[4]
      between: y5 = nu_i[5]
      between: y6 = nu_i[6]
      within: y1 ~ normal(eta1, exp(log_sigma_i))
      within: y2 ~ normal(lambda[2] * eta1, exp(log_sigma_i))
      within: y3 ~ normal(eta2, exp(log_sigma_i))
      within: y4 ~ normal(lambda[4] * eta2, exp(log_sigma_i))
      within: y5 ~ normal(eta3, exp(log_sigma_i))
      within: y6 ~ normal(lambda[6] * eta3, exp(log_sigma_i))
      within: eta1 ~ normal(tanh(phi_i[1,1]) * lag(eta1) + tanh(phi_i[1,2]) * lag(eta2) + tanh(phi_i[1,3]) * lag(eta3), exp(log_psi_i))
      within: eta2 ~ normal(tanh(phi_i[2,1]) * lag(eta1) + tanh(phi_i[2,2]) * lag(eta2) + tanh(phi_i[2,3]) * lag(eta3), exp(log_psi_i))
      within: eta3 ~ normal(tanh(phi_i[3,1]) * lag(eta1) + tanh(phi_i[3,2]) * lag(eta2) + tanh(phi_i[3,3]) * lag(eta3), exp(log_psi_i))
      initial: eta1 ~ normal(0, 1)
      initial: eta2 ~ normal(0, 1)
      initial: eta3 ~ normal(0, 1)
      participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
      participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
      participants: nu_i[3] ~ normal(nu[3], tau_nu[3])
      participants: nu_i[4] ~ normal(nu[4], tau_nu[4])
      participants: nu_i[5] ~ normal(nu[5], tau_nu[5])
      participants: nu_i[6] ~ normal(nu[6], tau_nu[6])
      participants: phi_i[1,1] ~ normal(phi[1,1], tau_phi[1,1])
      participants: phi_i[1,2] ~ normal(phi[1,2], tau_phi[1,2])
      participants: phi_i[1,3] ~ normal(phi[1,3], tau_phi[1,3])
      participants: phi_i[2,1] ~ normal(phi[2,1], tau_phi[2,1])
      participants: phi_i[2,2] ~ normal(phi[2,2], tau_phi[2,2])
      participants: phi_i[2,3] ~ normal(phi[2,3], tau_phi[2,3])
      participants: phi_i[3,1] ~ normal(phi[3,1], tau_phi[3,1])
      participants: phi_i[3,2] ~ normal(phi[3,2], tau_phi[3,2])
      participants: phi_i[3,3] ~ normal(phi[3,3], tau_phi[3,3])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 1)
      prior: nu[3] ~ normal(0, 5)
      prior: nu[4] ~ normal(0, 1)
      prior: nu[5] ~ normal(0, 5)
      prior: nu[6] ~ normal(0, 1)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[4] ~ half_normal(1, 2)
      prior: lambda[6] ~ half_normal(1, 2)
      prior: phi[1,1] ~ normal(0, 1)
      prior: phi[1,2] ~ normal(0, 1)
      prior: phi[1,3] ~ normal(0, 1)
      prior: phi[2,1] ~ normal(0, 1)
      prior: phi[2,2] ~ normal(0, 1)
      prior: phi[2,3] ~ normal(0, 1)
      prior: phi[3,1] ~ normal(0, 1)
      prior: phi[3,2] ~ normal(0, 1)
      prior: phi[3,3] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu[1] ~ half_cauchy(0, 2)
      prior: tau_nu[2] ~ half_cauchy(0, 2)
      prior: tau_nu[3] ~ half_cauchy(0, 2)
      prior: tau_nu[4] ~ half_cauchy(0, 2)
      prior: tau_nu[5] ~ half_cauchy(0, 2)
      prior: tau_nu[6] ~ half_cauchy(0, 2)
      prior: tau_phi[1,1] ~ half_cauchy(0, 1)
      prior: tau_phi[1,2] ~ half_cauchy(0, 1)
      prior: tau_phi[1,3] ~ half_cauchy(0, 1)
      prior: tau_phi[2,1] ~ half_cauchy(0, 1)
      prior: tau_phi[2,2] ~ half_cauchy(0, 1)
      prior: tau_phi[2,3] ~ half_cauchy(0, 1)
      prior: tau_phi[3,1] ~ half_cauchy(0, 1)
      prior: tau_phi[3,2] ~ half_cauchy(0, 1)
      prior: tau_phi[3,3] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      truth: nu[1] = 2
      truth: nu[2] = 0.6
      truth: nu[3] = 2
      truth: nu[4] = 0.6
      truth: nu[5] = 2
      truth: nu[6] = 0.6
      truth: lambda[2] = 1.2
      truth: lambda[4] = 0.9
      truth: lambda[6] = 1.1
      truth: phi[1,1] = 0.3
      truth: phi[1,2] = 0.1
      truth: phi[1,3] = 0.05
      truth: phi[2,1] = 0.1
      truth: phi[2,2] = 0.3
      truth: phi[2,3] = 0.1
      truth: phi[3,1] = 0.05
      truth: phi[3,2] = 0.1
      truth: phi[3,3] = 0.3
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu[1] = 0.5
      truth: tau_nu[2] = 0.5
      truth: tau_nu[3] = 0.5
      truth: tau_nu[4] = 0.5
      truth: tau_nu[5] = 0.5
      truth: tau_nu[6] = 0.5
      truth: tau_phi[1,1] = 0.05
      truth: tau_phi[1,2] = 0.05
      truth: tau_phi[1,3] = 0.05
      truth: tau_phi[2,1] = 0.05
      truth: tau_phi[2,2] = 0.05
      truth: tau_phi[2,3] = 0.05
      truth: tau_phi[3,1] = 0.05
      truth: tau_phi[3,2] = 0.05
      truth: tau_phi[3,3] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: spectral_radius <= 0.95
      start: lambda[2] = 1
      start: lambda[4] = 1
      start: lambda[6] = 1
      start: log_psi = 0
      start: log_sigma = 0
      start: nu[1] = 0
      start: nu[2] = 0
      start: nu[3] = 0
      start: nu[4] = 0
      start: nu[5] = 0
      start: nu[6] = 0
      start: phi[1,1] = 0
      start: phi[1,2] = 0
      start: phi[1,3] = 0
      start: phi[2,1] = 0
      start: phi[2,2] = 0
      start: phi[2,3] = 0
      start: phi[3,1] = 0
      start: phi[3,2] = 0
      start: phi[3,3] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu[1] = 0.1
      start: tau_nu[2] = 0.1
      start: tau_nu[3] = 0.1
      start: tau_nu[4] = 0.1
      start: tau_nu[5] = 0.1
      start: tau_nu[6] = 0.1
      start: tau_phi[1,1] = 0.05
      start: tau_phi[1,2] = 0.05
      start: tau_phi[1,3] = 0.05
      start: tau_phi[2,1] = 0.05
      start: tau_phi[2,2] = 0.05
      start: tau_phi[2,3] = 0.05
      start: tau_phi[3,1] = 0.05
      start: tau_phi[3,2] = 0.05
      start: tau_phi[3,3] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu[1] = 0
      start: z_nu[2] = 0
      start: z_nu[3] = 0
      start: z_nu[4] = 0
      start: z_nu[5] = 0
      start: z_nu[6] = 0
      start: z_phi[1,1] = 0
      start: z_phi[1,2] = 0
      start: z_phi[1,3] = 0
      start: z_phi[2,1] = 0
      start: z_phi[2,2] = 0
      start: z_phi[2,3] = 0
      start: z_phi[3,1] = 0
      start: z_phi[3,2] = 0
      start: z_phi[3,3] = 0
    K=3,N=50,T=100: |
      between: y1 = nu_i[1]
      between: y2 = nu_i[2]
      between: y3 = nu_i[3]
      between: y4 = nu_i[4]
      between: y5 = nu_i[5]
      between: y6 = nu_i[6]
      between: y7 = nu_i[7]
      between: y8 = nu_i[8]
      between: y9 = nu_i[9]
      within: y1 ~ normal(eta1, exp(log_sigma_i))
      within: y2 ~ normal(lambda[2] * eta1, exp(log_sigma_i))
      within: y3 ~ normal(lambda[3] * eta1, exp(log_sigma_i))
      within: y4 ~ normal(eta2, exp(log_sigma_i))
      within: y5 ~ normal(lambda[5] * eta2, exp(log_sigma_i))
      within: y6 ~ normal(lambda[6] * eta2, exp(log_sigma_i))
      within: y7 ~ normal(eta3, exp(log_sigma_i))
      within: y8 ~ normal(lambda[8] * eta3, exp(log_sigma_i))
      within: y9 ~ normal(lambda[9] * eta3, exp(log_sigma_i))
      within: eta1 ~ normal(tanh(phi_i[1,1]) * lag(eta1) + tanh(phi_i[1,2]) * lag(eta2) + tanh(phi_i[1,3]) * lag(eta3), exp(log_psi_i))
      within: eta2 ~ normal(tanh(phi_i[2,1]) * lag(eta1) + tanh(phi_i[2,2]) * lag(eta2) + tanh(phi_i[2,3]) * lag(eta3), exp(log_psi_i))
      within: eta3 ~ normal(tanh(phi_i[3,1]) * lag(eta1) + tanh(phi_i[3,2]) * lag(eta2) + tanh(phi_i[3,3]) * lag(eta3), exp(log_psi_i))
      initial: eta1 ~ normal(0, 1)
      initial: eta2 ~ normal(0, 1)
      initial: eta3 ~ normal(0, 1)
      participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
      participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
      participants: nu_i[3] ~ normal(nu[3], tau_nu[3])
      participants: nu_i[4] ~ normal(nu[4], tau_nu[4])
      participants: nu_i[5] ~ normal(nu[5], tau_nu[5])
      participants: nu_i[6] ~ normal(nu[6], tau_nu[6])
      participants: nu_i[7] ~ normal(nu[7], tau_nu[7])
      participants: nu_i[8] ~ normal(nu[8], tau_nu[8])
      participants: nu_i[9] ~ normal(nu[9], tau_nu[9])
      participants: phi_i[1,1] ~ normal(phi[1,1], tau_phi[1,1])
      participants: phi_i[1,2] ~ normal(phi[1,2], tau_phi[1,2])
      participants: phi_i[1,3] ~ normal(phi[1,3], tau_phi[1,3])
      participants: phi_i[2,1] ~ normal(phi[2,1], tau_phi[2,1])
      participants: phi_i[2,2] ~ normal(phi[2,2], tau_phi[2,2])
      participants: phi_i[2,3] ~ normal(phi[2,3], tau_phi[2,3])
      participants: phi_i[3,1] ~ normal(phi[3,1], tau_phi[3,1])
      participants: phi_i[3,2] ~ normal(phi[3,2], tau_phi[3,2])
      participants: phi_i[3,3] ~ normal(phi[3,3], tau_phi[3,3])
      participants: log_sigma_i ~ normal(log_sigma, tau_log_sigma)
      participants: log_psi_i ~ normal(log_psi, tau_log_psi)
      prior: nu[1] ~ normal(0, 5)
      prior: nu[2] ~ normal(0, 1)
      prior: nu[3] ~ normal(0, 1)
      prior: nu[4] ~ normal(0, 5)
      prior: nu[5] ~ normal(0, 1)
      prior: nu[6] ~ normal(0, 1)
      prior: nu[7] ~ normal(0, 5)
      prior: nu[8] ~ normal(0, 1)
      prior: nu[9] ~ normal(0, 1)
      prior: lambda[2] ~ half_normal(1, 2)
      prior: lambda[3] ~ half_normal(1, 2)
      prior: lambda[5] ~ half_normal(1, 2)
      prior: lambda[6] ~ half_normal(1, 2)
      prior: lambda[8] ~ half_normal(1, 2)
      prior: lambda[9] ~ half_normal(1, 2)
      prior: phi[1,1] ~ normal(0, 1)
      prior: phi[1,2] ~ normal(0, 1)
      prior: phi[1,3] ~ normal(0, 1)
      prior: phi[2,1] ~ normal(0, 1)
      prior: phi[2,2] ~ normal(0, 1)
      prior: phi[2,3] ~ normal(0, 1)
      prior: phi[3,1] ~ normal(0, 1)
      prior: phi[3,2] ~ normal(0, 1)
      prior: phi[3,3] ~ normal(0, 1)
      prior: log_sigma ~ normal(0, 1)
      prior: log_psi ~ normal(0, 1)
      prior: tau_nu[1] ~ half_cauchy(0, 2)
      prior: tau_nu[2] ~ half_cauchy(0, 2)
      prior: tau_nu[3] ~ half_cauchy(0, 2)
      prior: tau_nu[4] ~ half_cauchy(0, 2)
      prior: tau_nu[5] ~ half_cauchy(0, 2)
      prior: tau_nu[6] ~ half_cauchy(0, 2)
      prior: tau_nu[7] ~ half_cauchy(0, 2)
      prior: tau_nu[8] ~ half_cauchy(0, 2)
      prior: tau_nu[9] ~ half_cauchy(0, 2)
      prior: tau_phi[1,1] ~ half_cauchy(0, 1)
      prior: tau_phi[1,2] ~ half_cauchy(0, 1)
      prior: tau_phi[1,3] ~ half_cauchy(0, 1)
      prior: tau_phi[2,1] ~ half_cauchy(0, 1)
      prior: tau_phi[2,2] ~ half_cauchy(0, 1)
      prior: tau_phi[2,3] ~ half_cauchy(0, 1)
      prior: tau_phi[3,1] ~ half_cauchy(0, 1)
      prior: tau_phi[3,2] ~ half_cauchy(0, 1)
      prior: tau_phi[3,3] ~ half_cauchy(0, 1)
      prior: tau_log_sigma ~ half_normal(0, 1)
      prior: tau_log_psi ~ half_normal(0, 1)
      truth: nu[1] = 2
      truth: nu[2] = 0.6
      truth: nu[3] = 0.8
      truth: nu[4] = 2
      truth: nu[5] = 0.6
      truth: nu[6] = 0.8
      truth: nu[7] = 2
      truth: nu[8] = 0.6
      truth: nu[9] = 0.8
      truth: lambda[2] = 1.2
      truth: lambda[3] = 0.9
      truth: lambda[5] = 1.1
      truth: lambda[6] = 0.8
      truth: lambda[8] = 1.3
      truth: lambda[9] = 0.85
      truth: phi[1,1] = 0.3
      truth: phi[1,2] = 0.1
      truth: phi[1,3] = 0.05
      truth: phi[2,1] = 0.1
      truth: phi[2,2] = 0.3
      truth: phi[2,3] = 0.1
      truth: phi[3,1] = 0.05
      truth: phi[3,2] = 0.1
      truth: phi[3,3] = 0.3
      truth: log_sigma = 0.8
      truth: log_psi = 0.5
      truth: tau_nu[1] = 0.5
      truth: tau_nu[2] = 0.5
      truth: tau_nu[3] = 0.5
      truth: tau_nu[4] = 0.5
      truth: tau_nu[5] = 0.5
      truth: tau_nu[6] = 0.5
      truth: tau_nu[7] = 0.5
      truth: tau_nu[8] = 0.5
      truth: tau_nu[9] = 0.5
      truth: tau_phi[1,1] = 0.05
      truth: tau_phi[1,2] = 0.05
      truth: tau_phi[1,3] = 0.05
      truth: tau_phi[2,1] = 0.05
      truth: tau_phi[2,2] = 0.05
      truth: tau_phi[2,3] = 0.05
      truth: tau_phi[3,1] = 0.05
      truth: tau_phi[3,2] = 0.05
      truth: tau_phi[3,3] = 0.05
      truth: tau_log_sigma = 0.1
      truth: tau_log_psi = 0.1
      redraw_until: spectral_radius <= 0.95
      start: lambda[2] = 1
      start: lambda[3] = 1
      start: lambda[5] = 1
      start: lambda[6] = 1
      start: lambda[8] = 1
      start: lambda[9] = 1
      start: log_psi = 0
      start: log_sigma = 0
      start: nu[1] = 0
      start: nu[2] = 0
      start: nu[3] = 0
      start: nu[4] = 0
      start: nu[5] = 0
      start: nu[6] = 0
      start: nu[7] = 0
      start: nu[8] = 0
      start: nu[9] = 0
      start: phi[1,1] = 0
      start: phi[1,2] = 0
      start: phi[1,3] = 0
      start: phi[2,1] = 0
      start: phi[2,2] = 0
      start: phi[2,3] = 0
      start: phi[3,1] = 0
      start: phi[3,2] = 0
      start: phi[3,3] = 0
      start: tau_log_psi = 0.1
      start: tau_log_sigma = 0.1
      start: tau_nu[1] = 0.1
      start: tau_nu[2] = 0.1
      start: tau_nu[3] = 0.1
      start: tau_nu[4] = 0.1
      start: tau_nu[5] = 0.1
      start: tau_nu[6] = 0.1
      start: tau_nu[7] = 0.1
      start: tau_nu[8] = 0.1
      start: tau_nu[9] = 0.1
      start: tau_phi[1,1] = 0.05
      start: tau_phi[1,2] = 0.05
      start: tau_phi[1,3] = 0.05
      start: tau_phi[2,1] = 0.05
      start: tau_phi[2,2] = 0.05
      start: tau_phi[2,3] = 0.05
      start: tau_phi[3,1] = 0.05
      start: tau_phi[3,2] = 0.05
      start: tau_phi[3,3] = 0.05
      start: z_log_psi = 0
      start: z_log_sigma = 0
      start: z_nu[1] = 0
      start: z_nu[2] = 0
      start: z_nu[3] = 0
      start: z_nu[4] = 0
      start: z_nu[5] = 0
      start: z_nu[6] = 0
      start: z_nu[7] = 0
      start: z_nu[8] = 0
      start: z_nu[9] = 0
      start: z_phi[1,1] = 0
      start: z_phi[1,2] = 0
      start: z_phi[1,3] = 0
      start: z_phi[2,1] = 0
      start: z_phi[2,2] = 0
      start: z_phi[2,3] = 0
      start: z_phi[3,1] = 0
      start: z_phi[3,2] = 0
      start: z_phi[3,3] = 0
  seed: 20270103
  quick: false
  scale: 1.0
  commands: ['dsembench run var1 --seed 20270103 --replicates 5 --tune gibbs-centred.draws=25000 --sampler nuts-kalman,nuts-joint,gibbs,gibbs-centred,nuts-adaptive,gibbs-blocked']
  cells:
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 1.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 2.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
  - experiment: var1
    condition:
      factors: {N: 50.0, T: 100.0, K: 3.0}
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
