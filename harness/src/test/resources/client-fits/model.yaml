parameters:
  mu: {participants: true}
  phi: {prior: "normal(0, 0.5)"}
  log_psi: {prior: "normal(0, 3)"}
between: [y1 = mu]
within:
  - y1 ~ normal(phi * lag(y1), exp(log_psi))
