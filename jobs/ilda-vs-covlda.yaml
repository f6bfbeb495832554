# Trocellier, N'Kaoua and Lotte: does regressing a covariate out (iLDA) beat
# appending it as a feature (covLDA)? The abstract gives 2 to 100 variables, 25 to 1000 rows and
# 1000 repetitions. The grid's inner points and the generator (docs/simulation.md) are ours. It does
# not say how its LDA treats a singular covariance; ours does as scikit-learn's default.
name: ilda-vs-covlda
seed: 1
grid:
  variables: [2, 5, 10, 25, 50, 100]
data:
  simulate: covariate
  variables: $variables
protocol:
  type: monte-carlo
  train-sizes: [25, 50, 100, 250, 500, 1000]
  repetitions: 1000
  common-draws: true
pipelines:
  LDA: [lda]
  covLDA: [append-covariates, lda]
  iLDA: [regress-out-covariates, lda]
metrics: [accuracy, auc]
