// Multilevel latent AR(p) model (Section 4.4), standardised innovations sampled in place of the states.
functions {
  // Row i holds centre + tau .* z[i].
  matrix vary(vector centre, vector tau, matrix z) {
    matrix[rows(z), cols(z)] out;
    for (k in 1:cols(z)) out[:, k] = centre[k] + tau[k] * col(z, k);
    return out;
  }
}
data {
  int<lower=1> N;
  int<lower=5> T;
  int<lower=1, upper=4> p;
  matrix[N * T, 1] y;  // row (i - 1) * T + t
}
transformed data {
  matrix[N, T] series = to_matrix(col(y, 1), T, N)';
}
parameters {
  real nu;
  real<lower=0> tau_nu;
  vector[N] z_nu;
  vector[p] phi;
  vector<lower=0>[p] tau_phi;
  matrix[N, p] z_phi;
  real log_sigma;
  real log_psi;
  real<lower=0> tau_log_sigma;
  real<lower=0> tau_log_psi;
  vector[N] z_log_sigma;
  vector[N] z_log_psi;
  matrix[N, T] xi;
}
model {
  vector[N] nu_i = nu + tau_nu * z_nu;
  matrix[N, p] phi_i = vary(phi, tau_phi, z_phi);
  vector[N] sigma_i = exp(log_sigma + tau_log_sigma * z_log_sigma);
  vector[N] psi_i = exp(log_psi + tau_log_psi * z_log_psi);
  vector[N] eta[T];
  nu ~ normal(0, 5);
  tau_nu ~ cauchy(0, 2);
  z_nu ~ std_normal();
  phi ~ std_normal();
  tau_phi ~ cauchy(0, 1);
  to_vector(z_phi) ~ std_normal();
  log_sigma ~ std_normal();
  log_psi ~ std_normal();
  tau_log_sigma ~ cauchy(0, 1);
  tau_log_psi ~ cauchy(0, 1);
  z_log_sigma ~ std_normal();
  z_log_psi ~ std_normal();
  to_vector(xi) ~ std_normal();
  for (t in 1:T) {
    if (t <= p) {
      eta[t] = col(xi, t);
    } else {
      eta[t] = psi_i .* col(xi, t);
      for (l in 1:p) eta[t] += col(phi_i, l) .* eta[t - l];
    }
    col(series, t) ~ normal(nu_i + eta[t], sigma_i);
  }
}
