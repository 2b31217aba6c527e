# A template for one column of real data, on any scale: dsembench fit diary-ar diary.csv --columns mood
# The priors are left out, so they suit the data. The design and the true values are for simulation only.
title: AR(1) with each person's own mean, autoregression and innovation SD
design: {N: 80, T: 70}

parameters:   # each is a population mean; `participants` adds a deviation with the SD tau_<name>
  mu:      {truth: 50, participants: {truth: 10}}
  phi:     {truth: 0.35, participants: {truth: 0.15}}
  log_psi: {truth: 2.5, participants: {truth: 0.3}}

between:
  - y1 = mu
within:
  - y1 ~ normal(phi * lag(y1), exp(log_psi))
correlations:
  - {participants: [mu, phi, log_psi], truth: 0}

redraw_until: abs(phi) < 1
samplers: {nuts-adaptive: {}}
