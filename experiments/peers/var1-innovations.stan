// Multilevel trivariate VAR(1) model with K indicators per latent variable (Section 4.3),
// standardised innovations sampled in place of the states.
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
  int<lower=2> T;
  int<lower=1> K;  // indicators per latent variable
  matrix[N * T, 3 * K] y;  // row (i - 1) * T + t
}
transformed data {
  vector[3 * K] nu_prior_sd = rep_vector(1, 3 * K);
  for (j in 1:3) nu_prior_sd[(j - 1) * K + 1] = 5;
}
parameters {
  vector[3 * K] nu;
  vector<lower=0>[3 * K] tau_nu;
  matrix[N, 3 * K] z_nu;
  vector<lower=0>[3 * (K - 1)] lambda_free;  // non-marker indicators, in order
  matrix[3, 3] phi;
  matrix<lower=0>[3, 3] tau_phi;
  matrix[N, 9] z_phi;  // phi[r, c] in column 3 * (r - 1) + c
  real log_sigma;
  real log_psi;
  real<lower=0> tau_log_sigma;
  real<lower=0> tau_log_psi;
  vector[N] z_log_sigma;
  vector[N] z_log_psi;
  matrix[N * T, 3] xi;
}
model {
  matrix[N, 3 * K] nu_i = vary(nu, tau_nu, z_nu);
  matrix[N, 9] Phi_i = tanh(vary(to_vector(phi'), to_vector(tau_phi'), z_phi));
  vector[N] sigma_i = exp(log_sigma + tau_log_sigma * z_log_sigma);
  vector[N] psi_i = exp(log_psi + tau_log_psi * z_log_psi);
  nu ~ normal(0, nu_prior_sd);
  tau_nu ~ cauchy(0, 2);
  to_vector(z_nu) ~ std_normal();
  lambda_free ~ normal(1, 2);
  to_vector(phi) ~ std_normal();
  to_vector(tau_phi) ~ cauchy(0, 1);
  to_vector(z_phi) ~ std_normal();
  log_sigma ~ std_normal();
  log_psi ~ std_normal();
  tau_log_sigma ~ std_normal();
  tau_log_psi ~ std_normal();
  z_log_sigma ~ std_normal();
  z_log_psi ~ std_normal();
  to_vector(xi) ~ std_normal();
  for (i in 1:N) {
    int first = (i - 1) * T + 1;
    // Filled column by column, to_matrix gives the transpose of Phi.
    matrix[3, 3] transposed = to_matrix(row(Phi_i, i), 3, 3);
    matrix[T, 3] eta = psi_i[i] * block(xi, first, 1, T, 3);
    eta[1] = xi[first];
    for (t in 2:T)
      for (j in 1:3)
        eta[t, j] += eta[t - 1, 1] * transposed[1, j] + eta[t - 1, 2] * transposed[2, j] + eta[t - 1, 3] * transposed[3, j];
    for (j in 1:3) {
      int marker = (j - 1) * K + 1;
      vector[T] state = col(eta, j);
      sub_col(y, first, marker, T) ~ normal(nu_i[i, marker] + state, sigma_i[i]);
      for (k in 1:(K - 1))
        sub_col(y, first, marker + k, T)
          ~ normal(nu_i[i, marker + k] + lambda_free[(j - 1) * (K - 1) + k] * state, sigma_i[i]);
    }
  }
}
