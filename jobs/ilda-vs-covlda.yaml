# Trocellier, N'Kaoua and Lotte: does regressing a covariate out (iLDA) beat
# appending it as a feature (covLDA)? The paper gives no generator; docs/papers.md has ours.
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
