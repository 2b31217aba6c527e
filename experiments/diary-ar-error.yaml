# A template for one column of real data, on any scale: dsembench fit diary-ar-error diary.csv --columns mood
# Only the autocorrelation tells the state eta from the error, so this model needs more data than diary-ar.
# The priors are left out, so they suit the data. The design and the true values are for simulation only.
title: AR(1) with measurement error, and each person's own mean, autoregression and SDs
design: {N: 80, T: 70}

parameters:   # each is a population mean; `participants` adds a deviation with the SD tau_<name>
  mu:        {truth: 50, participants: {truth: 10}}
  phi:       {truth: 0.8, participants: {truth: 0.2}}   # the autoregression is tanh(phi)
  log_psi:   {truth: 2.3, participants: {truth: 0.3}}
  log_sigma: {truth: 2.0, participants: {truth: 0.3}}

between:
  - y1 = mu
within:
  - y1  ~ normal(eta, exp(log_sigma))
  - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))

samplers: {nuts-adaptive: {}}
