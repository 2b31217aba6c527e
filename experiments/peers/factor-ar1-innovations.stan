// Multilevel one-factor three-indicator AR(1) model (Section 4.2), standardised innovations sampled in place of the states.
data {
  int<lower=1> N;
  int<lower=2> T;
  matrix[N * T, 3] y;  // row (i - 1) * T + t
}
parameters {
  vector[3] nu;
  real<lower=0> tau_nu;
  matrix[N, 3] z_nu;
  vector<lower=0>[2] lambda_free;  // indicators 2 and 3
  real phi;
  real<lower=0> tau_phi;
  vector[N] z_phi;
  real log_sigma;
  real log_psi;
  real<lower=0> tau_log_sigma;
  real<lower=0> tau_log_psi;
  vector[N] z_log_sigma;
  vector[N] z_log_psi;
  matrix[T, N] xi;
}
model {
  matrix[N, 3] nu_i = rep_matrix(nu', N) + tau_nu * z_nu;
  vector[N] phi_i = tanh(phi + tau_phi * z_phi);
  vector[N] sigma_i = exp(log_sigma + tau_log_sigma * z_log_sigma);
  vector[N] psi_i = exp(log_psi + tau_log_psi * z_log_psi);
  nu[1] ~ normal(0, 5);
  nu[2:3] ~ std_normal();
  tau_nu ~ cauchy(0, 2);
  to_vector(z_nu) ~ std_normal();
  lambda_free ~ normal(1, 2);
  phi ~ std_normal();
  tau_phi ~ cauchy(0, 1);
  z_phi ~ std_normal();
  log_sigma ~ std_normal();
  log_psi ~ std_normal();
  tau_log_sigma ~ std_normal();
  tau_log_psi ~ std_normal();
  z_log_sigma ~ std_normal();
  z_log_psi ~ std_normal();
  to_vector(xi) ~ std_normal();
  for (i in 1:N) {
    int first = (i - 1) * T + 1;
    vector[T] state = col(xi, i);
    for (t in 2:T) state[t] = phi_i[i] * state[t - 1] + psi_i[i] * xi[t, i];
    sub_col(y, first, 1, T) ~ normal(nu_i[i, 1] + state, sigma_i[i]);
    for (u in 2:3)
      sub_col(y, first, u, T) ~ normal(nu_i[i, u] + lambda_free[u - 1] * state, sigma_i[i]);
  }
}
